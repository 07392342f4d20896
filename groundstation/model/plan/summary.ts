import { centimetres, listSome, showPoint } from "../../base/errors.ts";
import { hasOwnGoals } from "../scenario/own-goals.ts";
import { marginFor, topSpeed, USUAL_TRACKING } from "../scenario/safe-speed.ts";
import type { Scenario } from "../scenario/scenario.ts";
import type { CheckedPlan } from "./checked.ts";
import type { Leg, Plan } from "./plan.ts";

/** As much of a plan, on the floor or in the air, as tells who goes where. */
export interface Assigned {
  rounds: { legs: Pick<Leg, "goal">[] }[];
}

/** When each robot comes to rest for good, in seconds from the plan's start. */
export function arrivalTimes({ rounds }: Plan): number[] {
  const arrivals = rounds[0].legs.map(() => 0);
  for (const { legs } of rounds) {
    const start = Math.max(...arrivals);
    legs.forEach(({ route, trajectory }, robot) => {
      if (route.length > 0) arrivals[robot] = start + trajectory[trajectory.length - 1].t;
    });
  }
  return arrivals;
}

/** The goal on which a robot ends, if it ends on one. */
export function lastGoal({ rounds }: Plan, robot: number): number | null {
  return (
    rounds.map(({ legs }) => legs[robot]).findLast((leg) => leg.goal !== null || leg.route.length > 0)?.goal ?? null
  );
}

/** Why the plan reaches fewer goals than the scenario has robots and rounds for, if it does. */
export function shortfall({ robots, goals, rounds }: Scenario, plan: Plan): string | undefined {
  if (hasOwnGoals({ robots })) return plan.stuck;
  const unfilled = unfilledGoals(goals.length, plan);
  const missing = (rounds ? goals.length : Math.min(robots.length, goals.length)) - (goals.length - unfilled.length);
  if (missing <= 0) return undefined;
  const named = listSome(unfilled.map((goal) => `goals[${goal}] at ${showPoint(goals[goal])}`));
  return (
    `unreachable: no free robot has a way to ${named}. ` +
    "Walls are in between, or gaps too narrow for a robot's radius and margin"
  );
}

/** What whoever sends a plan should know about its margins. */
export const warningOf = (checked: CheckedPlan): string | undefined =>
  [thinMargins(checked.scenario), tightness(checked)].filter(Boolean).join(" And ") || undefined;

function thinMargins({ robots }: Scenario): string | undefined {
  const slowed = robots.filter((robot) => topSpeed(robot) < robot.maxSpeed);
  if (slowed.length === 0) return undefined;
  const worst = slowed.reduce((a, b) => (topSpeed(b) / b.maxSpeed < topSpeed(a) / a.maxSpeed ? b : a));
  const others =
    slowed.length > 1 ? ` ${slowed.length - 1} more ${slowed.length > 2 ? "robots are" : "robot is"} slowed too.` : "";
  const speed = topSpeed(worst);
  // Its reach is spent on braking, above all.
  const isBraking = worst.maxSpeed / (2 * worst.maxAccel) > USUAL_TRACKING.cycle;
  const remedy = isBraking
    ? "a higher maxAccel and a wider margin"
    : `a margin of ${centimetres(marginFor(worst))}, and room for that`;
  return (
    `the margin of robot ${worst.id}, ${centimetres(worst.margin)}, is too thin for ${worst.maxSpeed} m/s, so it drives at most ` +
    `${speed} m/s.${others} Set maxSpeed: ${speed} to accept that; its full speed needs ${remedy}.`
  );
}

/** The least gap that the plan leaves, if that is less than the robots' margins. */
export function tightGap({ scenario, verdict }: CheckedPlan): { metres: number; text: string } | undefined {
  const { minClearance, minWallClearance } = verdict;
  const margin = Math.min(...scenario.robots.map((robot) => robot.margin)) - 5e-4;
  if (minClearance < 2 * margin && !(minWallClearance < Math.min(margin, minClearance)))
    return { metres: minClearance, text: `${centimetres(minClearance)} between robots` };
  return minWallClearance < margin
    ? { metres: minWallClearance, text: `${centimetres(minWallClearance)} to a wall` }
    : undefined;
}

function tightness(checked: CheckedPlan): string | undefined {
  const gap = tightGap(checked);
  return (
    gap &&
    `some starts or goals are so tight that the plan leaves only ${gap.text}. ` +
      "That is less than their margins, so tracking error could cause contact there."
  );
}

/** The indices of the goals that no round visits. */
export function unfilledGoals(goals: number, { rounds }: Assigned): number[] {
  const visited = new Set(rounds.flatMap(({ legs }) => legs.map((leg) => leg.goal)));
  return Array.from({ length: goals }, (_, goal) => goal).filter((goal) => !visited.has(goal));
}

export const filledBy = ({ scenario, plan }: Pick<CheckedPlan, "scenario" | "plan">): number =>
  scenario.goals.length - unfilledGoals(scenario.goals.length, plan).length;
