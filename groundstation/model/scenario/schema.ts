// The scenario file's keys and their ranges. Metres, seconds and radians.
import * as z from "zod";
import type { Point } from "../../base/geometry/point.ts";
import { type Source, valueAt } from "../../base/input/source.ts";
import { mustBe, onlyKeys } from "../../base/input/validate.ts";
import { angle, cellSize, coordinate, MAX_COORDINATE, point } from "../maps/limits.ts";
import { formationSchema } from "./formation.ts";
import { type Shape, shapeSchema } from "./shape-goals.ts";

export const VERSION = 1;
export const [MOST_ROBOTS, MOST_GOALS] = [20_000, 50_000];

const polygon = z.array(point, mustBe("a list of corners [[x, y], ...]"));
const side = z.number().min(0.001).max(MAX_COORDINATE);

const map = onlyKeys({
  size: z.tuple([side, side], mustBe("[width, height]")).optional(),
  boundary: polygon.optional(),
  obstacles: z.array(polygon).nullish(),
  file: z.string(mustBe("the name of a map file")).min(1).optional(),
  cell: cellSize.optional(),
  scale: z.number().min(1e-9).max(MAX_COORDINATE).optional(),
});

/** What `defaults` gives to every robot, and any robot may override. */
export const settings = {
  heading: angle.optional(),
  radius: z.number().min(0.001).max(1000).optional(),
  margin: z.number().min(0).max(1000).optional(),
  maxSpeed: z.number().min(0.001).max(1000).optional(),
  maxAccel: z.number().min(0.001).max(1e6).optional(),
  maxTurnRate: z.number().min(0.001).max(1e6).optional(),
  latency: z.number().min(0).max(1000).optional(),
  drive: z.enum(["differential", "holonomic", "car"]).optional(),
  turningRadius: z.number().min(0.001).max(MAX_COORDINATE).optional(),
  friction: z.number().min(0.001).max(10).optional(),
};

const id = z.union([z.string(), z.number()], mustBe("text or a number"));

const robot = onlyKeys({
  id,
  start: point.optional(),
  goal: point.optional(),
  goals: z.array(point, mustBe("a list of points [[x, y], ...]")).optional(),
  parked: z.boolean().optional(),
  /** Its items are read in path.ts. */
  path: z
    .array(z.unknown(), mustBe("a list of points [[x, y], ...]"))
    .min(1, "must list at least its start")
    .optional(),
  ...settings,
});

const seconds = z.number().min(0).max(1e6);
export const movingKeys = {
  radius: z.number().min(0.001).max(1000),
  timetable: z
    .array(
      z.tuple([seconds, coordinate, coordinate], mustBe("a row [t, x, y]")),
      mustBe("a list of rows [[t, x, y], ...]"),
    )
    .min(1, "must list at least one row"),
  margin: z.number().min(0).max(1000).default(0.02),
  late: seconds.default(1),
  lead: seconds.default(10),
};

export const scenarioSchema = onlyKeys({
  /** For editors. */
  $schema: z.string().optional(),
  version: z.literal(VERSION).optional(),
  name: z.union([z.string().max(200), z.number().transform(String)], mustBe("up to 200 characters of text")).optional(),
  map,
  defaults: onlyKeys(settings).nullish(),
  robots: z
    .array(robot)
    .min(1, "must list at least one robot")
    .max(MOST_ROBOTS, `must list at most ${MOST_ROBOTS} robots`),
  goals: z
    .array(point, mustBe("a list of points [[x, y], ...]"))
    .min(1, "must list at least one goal")
    .max(MOST_GOALS, `must list at most ${MOST_GOALS} goals`)
    .optional(),
  formation: formationSchema.optional(),
  moving: z.array(onlyKeys({ id: id.optional(), ...movingKeys })).optional(),
  cornerCut: z.number().min(0).max(1000).default(0.001),
  objective: z.enum(["makespan", "total"]).default("makespan"),
  roadmap: z.enum(["auto", "grid", "visibility", "probabilistic"]).default("auto"),
  rounds: z.boolean().default(false),
});

/** The same schema for a source whose `goals` are a shape. A union would blur the messages about either form. */
export function forGoals<Keys extends z.ZodRawShape>(
  schema: z.ZodObject<Keys>,
  { data }: Source,
): z.ZodType<Omit<z.output<z.ZodObject<Keys>>, "goals"> & { goals?: Point[] | Shape }> {
  const goals = valueAt(data, ["goals"]);
  const isShape = typeof goals === "object" && goals !== null && !Array.isArray(goals);
  return (isShape ? onlyKeys({ ...schema.shape, goals: shapeSchema }) : schema) as never;
}

export type ScenarioFile = z.output<typeof scenarioSchema>;
