import type { Point } from "../../base/geometry/point.ts";
import { FreeSpace } from "../../model/maps/free-space.ts";
import type { Leg, Plan, Round } from "../../model/plan/plan.ts";
import type { Robot, Scenario } from "../../model/scenario/scenario.ts";
import { pointOn } from "../../model/scenario/segments.ts";
import { planRound } from "./plan-round.ts";

/** Plans a scenario whose goals any robot may take: one round, or as many as still reach a new goal. */
export function planAnyGoal(scenario: Scenario): Plan {
  const space = new FreeSpace(scenario.map);
  let { robots } = scenario;
  const planFor = (goals: Point[]): Round => {
    const round = planRound(space, { ...scenario, robots, goals });
    robots = robots.map((robot, index) => after(robot, round.legs[index]));
    return round;
  };
  return { rounds: inRounds(scenario, planFor) };
}

/** Plans rounds for the goals that are left, as long as the scenario asks for that and they reach new ones. The legs' goals become the scenario's. */
export function inRounds<P, Planned extends { legs: Pick<Leg, "goal">[] }>(
  scenario: { goals: P[]; rounds: boolean },
  planFor: (goals: P[]) => Planned,
): Planned[] {
  const rounds: Planned[] = [];
  let left = [...scenario.goals.keys()];
  do {
    const round = planFor(left.map((goal) => scenario.goals[goal]));
    for (const leg of round.legs) if (leg.goal !== null) leg.goal = left[leg.goal];
    const reached = new Set(round.legs.map((leg) => leg.goal));
    const stillLeft = left.filter((goal) => !reached.has(goal));
    if (rounds.length > 0 && stillLeft.length === left.length) break;
    rounds.push(round);
    left = stillLeft;
  } while (scenario.rounds && left.length > 0);
  return rounds;
}

/** The robot as it stands at the end of a leg. */
export function after(robot: Robot, { route }: Leg): Robot {
  const last = route.at(-1);
  if (!last) return robot;
  const heading = robot.drive === "differential" ? last.heading + last.curvature * last.length : robot.heading;
  return { ...robot, start: pointOn(last, last.length), heading };
}
