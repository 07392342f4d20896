import { listSome, showPoint } from "../../base/errors.ts";
import type { CheckedFlights } from "./checked.ts";
import { unfilledGoals } from "./summary.ts";

/** Why fewer goals are filled than could be asked for, if so. */
export function flightShortfall({
  scenario: { robots, goals, waves, rounds },
  plan,
}: CheckedFlights): string | undefined {
  const unfilled = unfilledGoals(goals.length, plan);
  const wanted = waves.reduce((sum, count) => sum + (rounds ? count : Math.min(count, robots.length)), 0);
  if (goals.length - unfilled.length >= wanted) return undefined;
  const named = listSome(unfilled.map((goal) => showPoint(goals[goal])));
  return `unreachable: no free vehicle has a way to ${named}. Boxes are in between, or gaps too narrow for a hull and its margin`;
}
