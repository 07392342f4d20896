// What a station remembers over a restart. docs/station.md has the files.
import * as z from "zod";
import { Control } from "../../../planner-core/messages.ts";
import { InputError } from "../../base/errors.ts";
import { validate } from "../../base/input/validate.ts";
import { storedMapSchema, storeMap } from "../../model/maps/stored-map.ts";
import { planToJson, readPlan, storedScenarioSchema } from "../../model/plan-files/plan-file.ts";
import { settings } from "../../model/scenario/schema.ts";
import type { Memory, Station } from "../mqtt/station.ts";
import type { Brief } from "./brief.ts";
import type { Shelf } from "./shelf.ts";
import { standingOf } from "./standing.ts";

const STATE = "state.json";
const planName = (number: number): string => `mission-${number}.json`;
const briefName = (number: number): string => `brief-${number}.json`;

const number = z.number();
const point = z.tuple([number, number]);
const ids = z.array(z.string());
const stateSchema = z.object({
  version: z.literal(1),
  orders: z.array(number).length(Control.Size),
  lastNumber: z.int().min(0),
  quietAt: number.optional(),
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
  /** Its scenario is in a file of its own, as it may be large and seldom changes. */
  brief: z
    .object({
      number: z.int().min(1),
      goals: z.array(point),
      wanted: z.int(),
      without: ids,
      sizes: z.array(z.object({ id: z.string(), radius: number, margin: number })),
      phase: z.enum(["driving", "replanning"]),
      replans: z.int(),
      cause: z.string().optional(),
      stalls: ids,
      benched: ids,
      missed: z.array(z.int()).optional(),
      left: z.array(z.object({ id: z.string(), metres: number })),
      haunts: z.array(z.object({ id: z.string(), places: z.array(point), way: z.array(point) })),
    })
    .optional(),
  /** Every robot that has spoken, and where it was parked if it was. */
  robots: z.array(z.object({ id: z.string(), parked: z.object({ x: number, y: number, heading: number }).optional() })),
});

const briefSchema = z.object({ version: z.literal(1), scenario: storedScenarioSchema });

const SETTING = "setting.json";
const settingSchema = z.object({ version: z.literal(1), map: storedMapSchema, defaults: z.object(settings).nullish() });

/** The map and defaults of the last mission that brought a map. */
export type Setting = Omit<z.output<typeof settingSchema>, "version">;

type Stored = z.output<typeof stateSchema>;

export class Journal {
  private written = "";
  /** The files that go with the state. */
  private kept: string[] = [];

  constructor(private readonly shelf: Shelf) {}

  read(): (Memory & Pick<Stored, "robots"> & { brief?: Brief }) | undefined {
    const { shelf } = this;
    if (!shelf.has(STATE)) return undefined;
    try {
      const { mission: record, brief: stored, ...memory } = validate(stateSchema, shelf.read(STATE));
      if (!record || (record.ended && !stored)) return memory;
      const mission = { checked: readPlan(shelf.read(planName(record.number))), record };
      this.kept = [planName(record.number)];
      if (!stored) return { ...memory, mission };
      const { goals, ...brief } = stored;
      const { scenario } = validate(briefSchema, shelf.read(briefName(brief.number)));
      this.kept.push(briefName(brief.number));
      return { ...memory, mission, brief: { ...brief, scenario: { ...scenario, goals } } };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `${error.message}\nTo start without the station's memory, move ${shelf.pathOf(STATE)} away.`,
      );
    }
  }

  readSetting(): Setting | undefined {
    return this.shelf.has(SETTING) ? validate(settingSchema, this.shelf.read(SETTING)) : undefined;
  }

  writeSetting({ map, defaults }: Setting): void {
    this.shelf.write(SETTING, JSON.stringify({ version: 1, map: storeMap(map), defaults }));
  }

  /** `brief` is that of a mission under way. */
  write(station: Station, brief: Brief | undefined): void {
    const { orders, lastNumber, quietAt, mission } = station;
    const files = new Map<string, () => string>();
    if (mission) files.set(planName(mission.record.number), () => planToJson(mission.checked));
    let stored: object | undefined;
    if (brief) {
      const { scenario, ...rest } = brief;
      stored = { ...rest, goals: scenario.goals };
      files.set(briefName(brief.number), () =>
        JSON.stringify({ version: 1, scenario: { ...scenario, map: storeMap(scenario.map) } }),
      );
    }
    for (const [name, text] of files) if (!this.kept.includes(name)) this.shelf.write(name, text());
    const state = {
      version: 1,
      orders: [...orders.numbers],
      lastNumber,
      quietAt,
      mission: mission?.record,
      brief: stored,
      robots: robotsOf(station),
    };
    const text = `${JSON.stringify(state)}\n`;
    if (text !== this.written) this.shelf.write(STATE, text);
    this.written = text;
    if (String(this.kept) === String([...files.keys()])) return;
    this.kept = [...files.keys()];
    this.shelf.removeIf((name) => /^(mission|brief)-\d+\.json$/.test(name) && !files.has(name));
  }
}

function robotsOf(station: Station): Stored["robots"] {
  return [...station.roster.members.values()].flatMap((member) => {
    const { id, status } = member;
    if (!status) return [];
    const { isStill, place } = standingOf(member, station);
    if (!place || !isStill || (station.isUnderWay && station.mission?.takesPart(id))) return [{ id }];
    // To the centimetre, so that a camera's noise seldom makes it worth writing again.
    const [x, y, heading] = [place.x, place.y, place.heading].map((value) => Math.round(value * 100) / 100);
    return [{ id, parked: { x, y, heading } }];
  });
}
