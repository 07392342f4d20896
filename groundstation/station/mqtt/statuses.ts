import * as z from "zod";
import { Control, MAX_MISSION, Pose, type State, type Status } from "../../../planner-core/messages.ts";
import type { Bus } from "../../robots/bus.ts";
import { decode, everyRobot, robotOf } from "../../robots/wire.ts";

export const STATES = [
  "offline",
  "locating",
  "idle",
  "testing",
  "planning",
  "driving",
  "unsure",
  "held",
  "strayed",
  "arrived",
  "fault",
] as const satisfies State[];

const floats = (length: number, finite: number): z.ZodType<Float64Array> =>
  z.custom<Float64Array>(
    (values) =>
      values instanceof Float64Array &&
      values.length === length &&
      values.every((value, at) => at >= finite || Number.isFinite(value)),
  );

/** A detail that cannot be read is left out, since the state alone is worth having. */
const detail = <Value>(schema: z.ZodType<Value>): z.ZodType<Value | undefined> => schema.optional().catch(undefined);
const word = z.string().regex(/^[\w.+-]{1,64}$/);

const statusSchema = z.object({
  state: z.enum(STATES),
  // A last will holds the state alone.
  mission: z.int().min(0).max(MAX_MISSION).default(0),
  boot: detail(z.number()),
  firmware: detail(
    z.object({
      version: detail(word),
      program: detail(word),
      trial: detail(z.boolean()),
      restart: detail(z.enum(["power", "asked", "crash"])),
    }),
  ),
  memory: detail(z.number()),
  room: detail(z.number()),
  blind: detail(z.boolean()),
  pose: detail(floats(Pose.Size, Pose.Age)),
  control: detail(floats(Control.Size, Control.Size)),
});

export const readStatus = (payload: Uint8Array): Status | undefined => statusSchema.safeParse(decode(payload)).data;

/** Calls the listener with every readable status in the fleet. */
export function onStatus(
  bus: Bus,
  fleet: string,
  listener: (id: string, status: Status, isRetained: boolean) => void,
): void {
  bus.subscribe([everyRobot(fleet, "status")], (topic, payload, isRetained) => {
    const id = robotOf(topic);
    const status = readStatus(payload);
    if (id !== undefined && status) listener(id, status, isRetained);
  });
}

/** Whether a robot in this state has no mission under way, and its motors off. */
export const isParked = (state: State): boolean => ["locating", "idle", "arrived", "fault"].includes(state);

/** Whether it would take a dispatch. */
export const isFree = (state: State): boolean => state === "idle" || state === "arrived";
