import * as z from "zod";
import { nextFixDue, type Position, Relay } from "../../../planner-core/messages.ts";
import type { Clock } from "../../base/clock.ts";
import { InputError } from "../../base/errors.ts";
import { valueAt } from "../../base/input/source.ts";
import { validate } from "../../base/input/validate.ts";
import { coordinate } from "../../model/maps/limits.ts";
import type { Bus, BusOptions } from "../../robots/bus.ts";
import {
  decodeFloats,
  encode,
  encodeFewFloats,
  everyRobot,
  fleetTopicOf,
  robotOf,
  topicOf,
} from "../../robots/wire.ts";
import type { Member, Roster } from "./roster.ts";

/** What a robot reads for itself, too. */
const MAX_BYTES = 512;
const FILE = "the tracker's position";
/** Seconds for which a complaint about a tracker is shown. */
const COMPLAINT_LASTS = 10;

const positionSchema: z.ZodType<Position> = z.object({
  x: coordinate,
  y: coordinate,
  // Wide enough for either way of wrapping, and narrow enough to catch degrees.
  heading: z.number().min(-7, "must be in radians").max(7, "must be in radians"),
  // Unix time in milliseconds has been above this since 1973.
  time: z.number().max(1e11, "must be in seconds").optional(),
  age: z.number().min(0).max(10, "must be in seconds, and at most 10").optional(),
});

/** A tracker may use these keys for something else, and they are then passed over. */
const deviation = z.number().min(0).max(10);
const qualitySchema = z.object({ noise: deviation, headingNoise: deviation, error: deviation });
export type TrackerQuality = z.output<typeof qualitySchema>;

/** How a complaint begins that is the tracker's own word. */
export const NOT_SENT = "the tracker sends no position: ";

/** The will for a station's bus. It sends the robots to the tracker itself. */
export const relayWill = (fleet: string, delay: number): NonNullable<BusOptions["will"]> => ({
  topic: fleetTopicOf(fleet, "relay"),
  payload: encode(Float64Array.of(0, delay)),
});

export type TrackerNews = Pick<TrackerRelay, "complaintAbout" | "quality">;

/** Turns a tracker's JSON, at whatever rate it comes, into as many fixes as a robot can take. */
export class TrackerRelay {
  /** What the tracker last said of itself. */
  quality: TrackerQuality | undefined;
  private readonly due = new WeakMap<Member, number>();
  private readonly complaints = new WeakMap<Member, { text: string; at: number }>();

  constructor(
    private readonly bus: Bus,
    private readonly clock: Clock,
    private readonly fleet: string,
    private readonly delay: number,
    roster: Roster,
  ) {
    bus.subscribe([everyRobot(fleet, "position")], (topic, payload, isRetained) => {
      const member = !isRetained && roster.enrol(robotOf(topic));
      if (member && clock.now() >= (this.due.get(member) ?? -Infinity)) this.pass(member, payload);
    });
    const topic = fleetTopicOf(fleet, "relay");
    const announce = (): void => bus.publish(topic, encode(Float64Array.of(1, delay)), true);
    // The will of an earlier connection may come after this one's word.
    bus.subscribe([topic], (_, payload) => decodeFloats(payload, Relay.Size)?.[Relay.IsRelaying] === 0 && announce());
    bus.onConnect(announce);
    announce();
  }

  /** What has lately been wrong with the tracker's messages about a robot. */
  complaintAbout(member: Member): string | undefined {
    const complaint = this.complaints.get(member);
    return complaint && this.clock.now() - complaint.at < COMPLAINT_LASTS ? complaint.text : undefined;
  }

  private pass(member: Member, payload: Uint8Array): void {
    const now = this.clock.now();
    try {
      const data = readJson(payload);
      const { x, y, heading, time, age = this.delay } = readPosition(data);
      this.quality = valueAt(data, ["noise"]) === undefined ? undefined : qualitySchema.safeParse(data).data;
      if (this.complaintAbout(member)?.startsWith(NOT_SENT)) this.complaints.delete(member);
      this.due.set(member, nextFixDue(this.due.get(member) ?? -Infinity, now));
      // On the tracker's clock, so that a robot can change between this and the tracker's own messages.
      const sent = time === undefined ? now : time + age;
      this.bus.publish(topicOf(this.fleet, member.id, "fix"), encodeFewFloats([sent, age, x, y, heading]));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.complaints.set(member, { text: error.message, at: now });
    }
  }
}

function readJson(payload: Uint8Array): unknown {
  if (payload.length > MAX_BYTES) throw new InputError(`${FILE} has more than ${MAX_BYTES} bytes`);
  try {
    return JSON.parse(new TextDecoder().decode(payload));
  } catch {
    throw new InputError(`${FILE} is not JSON`);
  }
}

function readPosition(data: unknown): Position {
  const problem = valueAt(data, ["problem"]);
  if (typeof problem === "string" && valueAt(data, ["x"]) === undefined)
    throw new InputError(NOT_SENT + problem.replace(/\p{Control}/gu, " "));
  return validate(positionSchema, { file: FILE, data });
}
