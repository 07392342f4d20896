import { FreeSpace } from "../maps/free-space.ts";
import type { Leg, Plan, Round } from "../plan/plan.ts";
import { pointOn } from "../routes/segments.ts";
import type { Robot, Scenario } from "../scenario/scenario.ts";
import { planRound } from "./plan-round.ts";

/** Plans a scenario whose goals any robot may take: one round, or as many as still reach a new goal. */
export function planAnyGoal(scenario: Scenario): Plan {
  const space = new FreeSpace(scenario.map);
  const rounds: Round[] = [];
  let robots = scenario.robots;
  let left = [...scenario.goals.keys()];
  do {
    const goals = left.map((goal) => scenario.goals[goal]);
    const round = planRound({ space, robots, goals, objective: scenario.objective }, scenario.roadmap);
    for (const leg of round.legs) if (leg.goal !== null) leg.goal = left[leg.goal];
    const reached = new Set(round.legs.map((leg) => leg.goal));
    const stillLeft = left.filter((goal) => !reached.has(goal));
    if (rounds.length > 0 && stillLeft.length === left.length) break;
    rounds.push(round);
    robots = robots.map((robot, index) => after(robot, round.legs[index]));
    left = stillLeft;
  } while (scenario.rounds && left.length > 0);
  return { rounds };
}

/** The robot as it stands at the end of a leg. */
export function after(robot: Robot, { route }: Leg): Robot {
  const last = route.at(-1);
  if (!last) return robot;
  const heading = robot.drive === "differential" ? last.heading + last.curvature * last.length : robot.heading;
  return { ...robot, start: pointOn(last, last.length), heading };
}
