// What is left of a mission with goals, for the robots that can still take one.
import { showPoint } from "../../base/errors.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { FreeSpace } from "../../model/maps/free-space.ts";
import { mayTake } from "../../model/scenario/own-goals.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { type Brief, HEMMED_IN } from "./brief.ts";
import { withBystanders } from "./bystanders.ts";
import { settleOnGoal } from "./muster.ts";
import type { Cast, Regrouping } from "./regroup.ts";

/** `within` is in margins. */
const isOn = (robot: Robot, goal: Point, within: number): boolean =>
  distance(robot.start, goal) < within * robot.margin && mayTake(robot, goal);

export function reassign(brief: Brief, { robots, bystanders, absent, seen }: Cast): Regrouping {
  const own = new Set(brief.scenario.robots.map(({ id }) => id));
  // One that stands where another may be, or seems to touch a wall, cannot be planned for. It is then in the way too.
  let map = brief.scenario.map;
  for (let isSettled = false; !isSettled; ) {
    map = withBystanders({ map: brief.scenario.map, robots }, bystanders);
    const space = new FreeSpace(map);
    const isHemmedIn = ({ id, start, radius }: Robot): boolean =>
      !space.contains(...start) ||
      space.clearance(...start, radius) < radius ||
      robots.some((other) => other.id < id && distance(other.start, start) < radius + other.radius);
    const hemmedIn = robots.filter(isHemmedIn);
    for (const { id } of hemmedIn) absent.set(id, HEMMED_IN);
    bystanders.push(...hemmedIn);
    robots = robots.filter((robot) => !hemmedIn.includes(robot));
    isSettled = hemmedIn.length === 0;
  }

  const space = new FreeSpace(map);
  const least = Math.min(...brief.scenario.robots.map(({ radius }) => radius));
  const isFree = (goal: Point): boolean => space.contains(...goal) && space.clearance(...goal, least) >= least;
  const isHeld = (goal: Point): boolean =>
    bystanders.some((robot) => own.has(robot.id) && seen.has(robot.id) && isOn(robot, goal, 0.6));
  const nearest = (goal: Point): string =>
    bystanders.reduce((best, other) => (distance(other.start, goal) < distance(best.start, goal) ? other : best)).id;
  const taken = brief.scenario.goals.filter((goal) => !isFree(goal));
  const formation = brief.scenario.formation && { ...brief.scenario.formation, isScattered: true };
  const scenario = { ...brief.scenario, map, robots, goals: brief.scenario.goals.filter(isFree), formation };
  return {
    scenario: { ...scenario, robots: robots.map((robot) => settleOnGoal(robot, scenario, space, 0.6)) },
    bystanders,
    absent,
    seen,
    manned: scenario.goals.filter((goal) => robots.some((robot) => isOn(robot, goal, 0.8))).length,
    held: taken.filter(isHeld).length,
    blocks: taken
      .filter((goal) => !isHeld(goal))
      .map((goal) => `${nearest(goal)} is in the way of the goal at ${showPoint(goal)}`),
  };
}
