// A plan as JSON, with the scenario and its map, so that the file stands alone.
// docs/reference/plan-file.md has the format.
import * as z from "zod";
import { faultAt, type Source } from "../../base/input/source.ts";
import { validate } from "../../base/input/validate.ts";
import { checkPlan } from "../checker/check.ts";
import { point } from "../maps/limits.ts";
import { storedMapSchema, storeMap } from "../maps/stored-map.ts";
import type { CheckedPlan } from "../plan/checked.ts";
import type { Plan } from "../plan/plan.ts";
import { idFault } from "../scenario/id.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { movingKeys, settings } from "../scenario/schema.ts";

export const FORMAT = "giveway-plan";

export function planToJson({ scenario, plan }: CheckedPlan): string {
  const stored = { ...scenario, map: storeMap(scenario.map) };
  return `${JSON.stringify({ format: FORMAT, version: 1, scenario: stored, ...plan })}\n`;
}

const number = z.number();
const index = z.int().min(0);
export const idSchema = z.string().refine((text) => idFault(text) === undefined, "is not a robot's id");

const curve = z.object({ x: number, y: number, heading: number, curvature: number, length: number });
const { turningRadius, friction, ...always } = settings;
const robot = z.object({ id: idSchema, start: point, ...always }).required();
export const movingSchema = z.array(z.object({ id: z.string(), ...movingKeys })).optional();

export const storedScenarioSchema: z.ZodType<Scenario> = z.object({
  name: z.string().optional(),
  map: storedMapSchema,
  robots: z
    .array(
      robot.extend({
        turningRadius,
        friction,
        path: z.array(curve).optional(),
        goals: z.array(point).optional(),
        parked: z.boolean().optional(),
      }),
    )
    .min(1),
  moving: movingSchema,
  formation: z.object({ k: number, stops: z.array(z.array(point)), isScattered: z.boolean().optional() }).optional(),
  goals: z.array(point),
  objective: z.enum(["makespan", "total"]),
  roadmap: z.enum(["auto", "grid", "visibility", "probabilistic"]),
  rounds: z.boolean(),
});

export const segmentSchema = curve.extend({ speed: number, pause: number });
export const knotSchema = z.object({ t: number, s: number, v: number, a: number });
const side = z.object({ robot: index, enter: number, exit: number, gap: number });
export const zoneSchema = z.object({ higher: side, lower: side, order: z.enum(["open", "higher", "lower"]) });

export const branchesSchema = z
  .array(z.object({ line: z.array(z.tuple([number, number])).min(2), robots: index }))
  .optional();

const roundsSchema: z.ZodType<Plan["rounds"]> = z
  .array(
    z.object({
      legs: z.array(
        z.object({
          goal: index.nullable(),
          priority: index,
          route: z.array(segmentSchema),
          trajectory: z.array(knotSchema),
        }),
      ),
      zones: z.array(zoneSchema),
      holds: z.array(z.object({ robot: index, s: number, t: number })),
      branches: branchesSchema,
    }),
  )
  .min(1);

export const boundSchema = z.object({ value: number, holdsFor: z.enum(["any", "paths", "zones"]) });

const planSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(1),
  scenario: storedScenarioSchema,
  rounds: roundsSchema,
  bound: boundSchema.optional(),
  stuck: z.string().optional(),
  steps: index.optional(),
});

export function unlessFaulty<Checked extends Pick<CheckedPlan, "verdict">>(source: Source, checked: Checked): Checked {
  const [fault] = checked.verdict.faults;
  if (fault) throw faultAt(source, [], `the plan fails its check: ${fault.message}`);
  return checked;
}

/** Reads what `planToJson` wrote, if it passes its check again. */
export const readPlan = (source: Source): CheckedPlan => unlessFaulty(source, parsePlan(source));

/** The same whatever the verdict, which the caller must heed. */
export function parsePlan(source: Source): CheckedPlan {
  const began = performance.now();
  const { scenario, rounds, bound, stuck, steps } = validate(planSchema, source);
  const robots = scenario.robots.length;
  if (rounds.some(({ zones }) => zones.some(({ higher, lower }) => Math.max(higher.robot, lower.robot) >= robots))) {
    throw faultAt(source, ["rounds"], "a zone names a robot that the scenario does not have");
  }
  const verdict = checkPlan(scenario, { rounds });
  return { scenario, plan: { rounds, bound, stuck, steps }, verdict, planMs: performance.now() - began };
}
