// What a station remembers over a restart. docs/station.md has the files.
import { closeSync, existsSync, fsyncSync, openSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { Control } from "../../planner-core/messages.ts";
import { InputError } from "../errors.ts";
import { readJson } from "../input/read-json.ts";
import { validate } from "../input/validate.ts";
import { planToJson, readPlan } from "../plan/plan-file.ts";
import type { Memory, Station } from "../station/station.ts";
import { isParked } from "../station/statuses.ts";

const STATE = "state.json";
const planName = (number: number): string => `mission-${number}.json`;

const number = z.number();
const stateSchema = z.object({
  version: z.literal(1),
  orders: z.array(number).length(Control.Size),
  lastNumber: z.int().min(0),
  mission: z
    .object({
      number: z.int().min(1),
      round: z.int().min(-1),
      start: number,
      boots: z.array(number),
      arrived: z.array(z.string()),
      ended: z.enum(["done", "cancelled"]).optional(),
    })
    .optional(),
  /** Every robot that has spoken, and where it was parked if it was. */
  robots: z.array(z.object({ id: z.string(), parked: z.object({ x: number, y: number, heading: number }).optional() })),
});

type Stored = z.output<typeof stateSchema>;

export class Journal {
  private written = "";
  private planWritten: number | undefined;

  constructor(private readonly folder: string) {}

  read(): (Memory & Pick<Stored, "robots">) | undefined {
    const file = join(this.folder, STATE);
    if (!existsSync(file)) return undefined;
    try {
      const { mission: record, ...memory } = validate(stateSchema, readJson(file));
      if (!record || record.ended) return memory;
      const checked = readPlan(readJson(join(this.folder, planName(record.number))));
      this.planWritten = record.number;
      return { ...memory, mission: { checked, record } };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(`${error.message}\nTo start without the station's memory, move ${file} away.`);
    }
  }

  write({ orders, lastNumber, mission, roster }: Station): void {
    const isNewPlan = mission !== undefined && mission.record.number !== this.planWritten;
    if (isNewPlan) this.replace(planName(mission.record.number), planToJson(mission.checked));
    const drivers = new Set(mission?.record.ended ? [] : mission?.checked.scenario.robots.map(({ id }) => id));
    const robots = [...roster.members.values()].flatMap(({ id, status, sighting, isLocated }) => {
      if (!status) return [];
      if (!sighting || !isLocated || !isParked(status.state) || drivers.has(id)) return [{ id }];
      // To the centimetre, so that a camera's noise seldom makes it worth writing again.
      const [x, y, heading] = [sighting.x, sighting.y, sighting.heading].map((value) => Math.round(value * 100) / 100);
      return [{ id, parked: { x, y, heading } }];
    });
    const state: Stored = { version: 1, orders: [...orders.numbers], lastNumber, mission: mission?.record, robots };
    const text = `${JSON.stringify(state)}\n`;
    if (text !== this.written) this.replace(STATE, text);
    this.written = text;
    if (!isNewPlan) return;
    this.planWritten = mission.record.number;
    for (const name of readdirSync(this.folder)) {
      if (/^mission-\d+\.json$/.test(name) && name !== planName(this.planWritten)) rmSync(join(this.folder, name));
    }
  }

  /** Whole or not at all, even if the power fails. */
  private replace(name: string, text: string): void {
    const path = join(this.folder, name);
    const descriptor = openSync(`${path}.part`, "w");
    try {
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(`${path}.part`, path);
  }
}
