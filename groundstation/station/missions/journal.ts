// What a station remembers over a restart. docs/guides/station.md has the files.

import * as z from "zod";
import { Control } from "../../../planner-core/messages.ts";
import { InputError } from "../../base/errors.ts";
import { validate } from "../../base/input/validate.ts";
import { storedMapSchema, storeMap } from "../../model/maps/stored-map.ts";
import { planToJson, readPlan, storedScenarioSchema } from "../../model/plan-files/plan-file.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { settings } from "../../model/scenario/schema.ts";
import type { SavedState, Station } from "../mqtt/station.ts";
import type { FileStore } from "./file-store.ts";
import type { MissionIntent } from "./intent.ts";
import { readinessOf } from "./readiness.ts";

const STATE = "state.json";
const planName = (number: number): string => `mission-${number}.json`;
const intentName = (number: number): string => `brief-${number}.json`;

const number = z.number();
const point = z.tuple([number, number]);
const ids = z.array(z.string());
/** Version 1 has its own words for some things. `intentFrom`, `storeIntent` and the journal translate them. */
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
      speeds: z.array(number.positive()).optional(),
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

const intentSchema = z.object({ version: z.literal(1), scenario: storedScenarioSchema });

const DEFAULTS = "setting.json";
const defaultsSchema = z.object({
  version: z.literal(1),
  map: storedMapSchema,
  defaults: z.object(settings).nullish(),
});

const SPEEDS = "speeds.json";
const speedsSchema = z.object({
  version: z.literal(1),
  robots: z.array(z.object({ id: z.string(), speed: number.positive() })),
});

/** The map and defaults of the last mission that brought a map. */
export type MissionDefaults = Omit<z.output<typeof defaultsSchema>, "version">;

type Stored = z.output<typeof stateSchema>;
type StoredIntent = NonNullable<Stored["brief"]>;

const intentFrom = ({ goals, benched, haunts, ...rest }: StoredIntent, scenario: Scenario): MissionIntent => ({
  ...rest,
  suspended: benched,
  possiblePlaces: haunts,
  scenario: { ...scenario, goals },
});

const storeIntent = ({ scenario, suspended, possiblePlaces, ...rest }: MissionIntent): object => ({
  ...rest,
  benched: suspended,
  haunts: possiblePlaces,
  goals: scenario.goals,
});

export class Journal {
  private written = "";
  /** The files that go with the state. */
  private kept: string[] = [];

  constructor(private readonly store: FileStore) {}

  read(): (SavedState & Pick<Stored, "robots"> & { intent?: MissionIntent }) | undefined {
    const { store } = this;
    if (!store.has(STATE)) return undefined;
    try {
      const { mission: record, brief: stored, quietAt, ...rest } = validate(stateSchema, store.read(STATE));
      const saved = { ...rest, obstaclesRestAt: quietAt };
      if (!record || (record.ended && !stored)) return saved;
      const execution = { checked: readPlan(store.read(planName(record.number))), record };
      this.kept = [planName(record.number)];
      if (!stored) return { ...saved, execution };
      const { scenario } = validate(intentSchema, store.read(intentName(stored.number)));
      this.kept.push(intentName(stored.number));
      return { ...saved, execution, intent: intentFrom(stored, scenario) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(
        `${error.message}\nTo start without the station's memory, move ${store.pathOf(STATE)} away.`,
      );
    }
  }

  readDefaults(): MissionDefaults | undefined {
    return this.store.has(DEFAULTS) ? validate(defaultsSchema, this.store.read(DEFAULTS)) : undefined;
  }

  writeDefaults({ map, defaults }: MissionDefaults): void {
    this.store.write(DEFAULTS, JSON.stringify({ version: 1, map: storeMap(map), defaults }));
  }

  /** The processors' speeds by id. A station can do without them, so a damaged file does not keep it from starting. */
  readSpeeds(warn: (text: string) => void): Map<string, number> {
    try {
      const robots = this.store.has(SPEEDS) ? validate(speedsSchema, this.store.read(SPEEDS)).robots : [];
      return new Map(robots.map(({ id, speed }) => [id, speed]));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warn(`${error.message}; the station goes by the projected speeds until giveway doctor measures them again`);
      return new Map();
    }
  }

  writeSpeeds(speeds: ReadonlyMap<string, number>): void {
    const robots = Array.from(speeds, ([id, speed]) => ({ id, speed }));
    this.store.write(SPEEDS, `${JSON.stringify({ version: 1, robots })}\n`);
  }

  /** `intent` is that of a mission under way. */
  write(station: Station, intent: MissionIntent | undefined): void {
    const { orders, lastNumber, obstaclesRestAt, execution } = station;
    const files = new Map<string, () => string>();
    if (execution) files.set(planName(execution.record.number), () => planToJson(execution.checked));
    if (intent) {
      const { scenario } = intent;
      files.set(intentName(intent.number), () =>
        JSON.stringify({ version: 1, scenario: { ...scenario, map: storeMap(scenario.map) } }),
      );
    }
    for (const [name, text] of files) if (!this.kept.includes(name)) this.store.write(name, text());
    const state = {
      version: 1,
      orders: [...orders.numbers],
      lastNumber,
      quietAt: obstaclesRestAt,
      mission: execution?.record,
      brief: intent && storeIntent(intent),
      robots: robotsOf(station),
    };
    const text = `${JSON.stringify(state)}\n`;
    if (text !== this.written) this.store.write(STATE, text);
    this.written = text;
    if (String(this.kept) === String([...files.keys()])) return;
    this.kept = [...files.keys()];
    this.store.removeIf((name) => /^(mission|brief)-\d+\.json$/.test(name) && !files.has(name));
  }
}

function robotsOf(station: Station): Stored["robots"] {
  return [...station.roster.members.values()].flatMap((member) => {
    const { id, status } = member;
    if (!status) return [];
    const { isStill, place } = readinessOf(member, station);
    if (!place || !isStill || (station.isUnderWay && station.execution?.takesPart(id))) return [{ id }];
    // To the centimetre, so that a camera's noise seldom makes it worth writing again.
    const [x, y, heading] = [place.x, place.y, place.heading].map((value) => Math.round(value * 100) / 100);
    return [{ id, parked: { x, y, heading } }];
  });
}
