// A plan in three dimensions as JSON. docs/reference/plan-file.md has the format.
import * as z from "zod";
import type { Source } from "../../base/input/source.ts";
import { validate } from "../../base/input/validate.ts";
import { checkFlights } from "../checker/flights.ts";
import type { CheckedFlights } from "../plan/checked.ts";
import { flightMapSchema, point3, vehicleKeys } from "../scenario/flights.ts";
import { boundSchema, idSchema } from "./plan-file.ts";

export const FLIGHT_FORMAT = "giveway-flight-plan";

export const flightsToJson = ({ scenario, plan }: CheckedFlights): string =>
  `${JSON.stringify({ format: FLIGHT_FORMAT, version: 1, scenario, ...plan })}\n`;

const number = z.number();
const index = z.int().min(0);
const piece = z.object({ duration: number, axes: z.array(z.array(number)) });

const planSchema = z.object({
  format: z.literal(FLIGHT_FORMAT),
  version: z.literal(1),
  scenario: z.object({
    name: z.string(),
    map: flightMapSchema,
    robots: z.array(z.object({ id: idSchema, start: point3, ...vehicleKeys }).required()).min(1),
    goals: z.array(point3),
    waves: z.array(index),
    objective: z.enum(["makespan", "total"]),
    rounds: z.boolean(),
  }),
  rounds: z
    .array(
      z.object({
        legs: z.array(z.object({ goal: index.nullable(), priority: index, offset: number, pieces: z.array(piece) })),
        duration: number,
      }),
    )
    .min(1),
  bound: boundSchema,
});

/** Reads what `flightsToJson` wrote, and checks it again. The caller must heed the verdict. */
export function parseFlights(source: Source): CheckedFlights {
  const began = performance.now();
  const { scenario, rounds, bound } = validate(planSchema, source);
  const plan = { rounds, bound };
  const verdict = checkFlights(scenario, plan);
  return { scenario, plan, verdict, planMs: performance.now() - began };
}
