// What is left of a mission with goals, for the robots that can still take one.
import { showPoint } from "../../base/errors.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { FreeSpace } from "../../model/maps/free-space.ts";
import { mayTake } from "../../model/scenario/own-goals.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { withBystanders } from "./bystanders.ts";
import { HEMMED_IN, type MissionIntent } from "./intent.ts";
import type { FleetSnapshot, RemainingMission } from "./remaining-mission.ts";
import { settleOnGoal } from "./scenario-from-fleet.ts";

/** `within` is in margins. */
const isOn = (robot: Robot, goal: Point, within: number): boolean =>
  distance(robot.start, goal) < within * robot.margin && mayTake(robot, goal);

export function reassign(intent: MissionIntent, { robots, bystanders, absent, seen }: FleetSnapshot): RemainingMission {
  const own = new Set(intent.scenario.robots.map(({ id }) => id));
  // One that stands where another may be, or seems to touch a wall, cannot be planned for. It is then in the way too.
  let map = intent.scenario.map;
  for (let isSettled = false; !isSettled; ) {
    map = withBystanders({ map: intent.scenario.map, robots }, bystanders);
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
  const least = Math.min(...intent.scenario.robots.map(({ radius }) => radius));
  const isFree = (goal: Point): boolean => space.contains(...goal) && space.clearance(...goal, least) >= least;
  const isHeld = (goal: Point): boolean =>
    bystanders.some((robot) => own.has(robot.id) && seen.has(robot.id) && isOn(robot, goal, 0.6));
  const nearest = (goal: Point): string =>
    bystanders.reduce((best, other) => (distance(other.start, goal) < distance(best.start, goal) ? other : best)).id;
  const taken = intent.scenario.goals.filter((goal) => !isFree(goal));
  const formation = intent.scenario.formation && { ...intent.scenario.formation, isScattered: true };
  const scenario = { ...intent.scenario, map, robots, goals: intent.scenario.goals.filter(isFree), formation };
  return {
    scenario: { ...scenario, robots: robots.map((robot) => settleOnGoal(robot, scenario, space, 0.6)) },
    bystanders,
    absent,
    seen,
    occupied: scenario.goals.filter((goal) => robots.some((robot) => isOn(robot, goal, 0.8))).length,
    held: taken.filter(isHeld).length,
    blocks: taken
      .filter((goal) => !isHeld(goal))
      .map((goal) => `${nearest(goal)} is in the way of the goal at ${showPoint(goal)}`),
  };
}
