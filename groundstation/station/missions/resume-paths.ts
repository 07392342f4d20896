// What is left of fixed paths, for the robots that can still drive theirs.
import { wrap } from "../../../planner-core/math.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { FreeSpace } from "../../model/maps/free-space.ts";
import { CAR_ASKEW, endsOf } from "../../model/scenario/fixed-paths.ts";
import type { Curve, Robot } from "../../model/scenario/scenario.ts";
import { cutAt, pointAlong, routeLength } from "../../model/scenario/segments.ts";
import { type Disc, discOf, findInWay, standingObstacle } from "../../planning/scheduling/obstacles.ts";
import { routeOf } from "../../planning/scheduling/route.ts";
import { HEMMED_IN, type MissionIntent } from "./intent.ts";
import { ON_PATH } from "./on-paths.ts";
import type { FleetSnapshot, RemainingMission } from "./remaining-mission.ts";

/** In margins: from how far a robot drives back to its path, how near to its end it has arrived, and the way that a car takes to steer back. */
const [REJOIN, ARRIVED, STEERING] = [3, 0.8, 4];
/** The share of its margin that an arrived robot needs, if nothing else works. It has been measured where it stands. */
const STANDING = 1 / 3;

/** The first distance from `from` on at which the path comes nearest to a place, if that is within reach. */
function locate(path: Curve[], place: Point, from: number, reach: number): number | undefined {
  const length = routeLength(path);
  const away = (s: number): number => distance(pointAlong(path, s), place);
  const step = reach / 50;
  for (let s = Math.max(0, from); ; s = Math.min(length, s + Math.max(step, away(s) - reach))) {
    if (away(s) <= reach && (s === length || away(s + step) >= away(s))) return s;
    if (s === length) return undefined;
  }
}

/** The robot with the rest of its path. Undefined if it stands too far from that, or behind a wall. */
function resume(robot: Robot, left: number, space: FreeSpace): Robot | undefined {
  const { path = [], start, radius, margin, heading, drive } = robot;
  if (path.length === 0) return robot;
  const length = routeLength(path);
  const s = locate(path, start, length - left - margin / 2, REJOIN * margin);
  if (s === undefined) return undefined;
  const end = pointAlong(path, length);
  // Planned where it was measured, a robot that is a millimetre short could bar a path that runs close by its goal.
  if (length - s < margin && distance(start, end) < ARRIVED * margin)
    return { ...robot, start: distance(start, end) <= ON_PATH * margin ? end : start, path: [] };
  const [, rest] = cutAt(path, s);
  const to = pointAlong(path, s);
  const away = distance(start, to);
  if (drive === "car") {
    // Near its end it has no way left on which to steer back.
    const reach = (length - s < STEERING * margin ? ARRIVED : 1) * margin;
    const canGoOn = rest.length > 0 && away <= reach && Math.abs(wrap(heading - rest[0].heading)) <= CAR_ASKEW;
    return canGoOn ? { ...robot, start: to, path: rest } : undefined;
  }
  if (away <= ON_PATH * margin && rest.length > 0) return { ...robot, start: to, path: rest };
  if (space.clearanceAlong(start, to, radius) < radius) return undefined;
  const back = {
    x: start[0],
    y: start[1],
    heading: Math.atan2(to[1] - start[1], to[0] - start[0]),
    curvature: 0,
    length: away,
  };
  return { ...robot, path: [back, ...rest] };
}

/** Whether it stands where another may be or in a wall, or would be planned as standing so. `planned` has the robots that can go on. */
function isHemmedIn(
  robot: Robot,
  snapshot: FleetSnapshot,
  planned: Map<string, Robot | undefined>,
  space: FreeSpace,
): boolean {
  const { id, radius, start } = robot;
  const touches = (place: Point, others: Robot[]): boolean =>
    space.clearance(...place, radius) < radius ||
    [...snapshot.bystanders, ...others].some(
      (other) => other.id !== id && distance(other.start, place) < radius + other.radius,
    );
  const earlier = snapshot.robots.filter((other) => other.id < id);
  const onPath = planned.get(id)?.start ?? start;
  return (
    touches(start, earlier) ||
    (onPath !== start &&
      touches(onPath, [...snapshot.robots, ...earlier.flatMap((other) => planned.get(other.id) ?? [])]))
  );
}

/** Until it `isLastChance`, no robot is sent to a goal that would bar the way of one that may yet go on. */
export function resumePaths(intent: MissionIntent, snapshot: FleetSnapshot, isLastChance: boolean): RemainingMission {
  const { absent, seen } = snapshot;
  const bystanders = [...snapshot.bystanders];
  const lefts = new Map(intent.left.map(({ id, metres }) => [id, metres]));
  const space = new FreeSpace(intent.scenario.map);
  const measured = new Map(snapshot.robots.map((robot) => [robot.id, robot]));
  const planned = new Map(
    snapshot.robots.map((robot) => [robot.id, resume(robot, lefts.get(robot.id) ?? Infinity, space)]),
  );
  // A first plan may have a robot park closer to a path than its least share allows, if it also starts close to it.
  const isInWay = (parked: Robot): boolean =>
    [...planned.values()].some((other) => other?.path?.length && findInWay(other, routeOf(other), [parked]));
  const ready = snapshot.robots.flatMap((robot) => {
    const resumed = planned.get(robot.id);
    const cause = !resumed ? "off its path" : isHemmedIn(robot, snapshot, planned, space) && HEMMED_IN;
    if (!cause && isLastChance && resumed?.path?.length === 0 && isInWay(resumed))
      return { ...robot, path: [], margin: STANDING * robot.margin };
    if (!cause) return resumed as Robot;
    absent.set(robot.id, cause);
    bystanders.push(robot);
    return [];
  });
  const atRest = (intent.scenario.moving ?? []).map((obstacle) => ({
    ...obstacle,
    timetable: obstacle.timetable.slice(-1),
  }));
  const moving = [...atRest, ...bystanders.map(standingObstacle)];
  // A closed path ends where it starts, so the place alone says too little.
  const isHeld = (robot: Robot): boolean =>
    robot.path !== undefined &&
    seen.has(robot.id) &&
    distance(robot.start, endsOf([robot])[0]) < 0.6 * robot.margin &&
    resume(robot, lefts.get(robot.id) ?? Infinity, space)?.path?.length === 0;

  const readiness: Disc[] = [...moving.map(discOf), ...ready.filter(({ path }) => !path?.length)];
  const waiting = intent.scenario.robots
    .filter(({ id }) => absent.has(id) && !bystanders.some((other) => other.id === id && isHeld(other)))
    .map((robot) => ({
      ...robot,
      path: cutAt(robot.path ?? [], routeLength(robot.path ?? []) - (lefts.get(robot.id) ?? Infinity))[1],
    }));
  const blocks: string[] = [];
  const barsAnother = (robot: Robot): boolean =>
    !isLastChance &&
    waiting.some((other) => findInWay(other, routeOf(other), [{ ...robot, start: endsOf([robot])[0] }]));
  const driving = new Set(ready.filter(({ path }) => path?.length));
  for (let size = -1; size !== driving.size; ) {
    size = driving.size;
    for (const robot of driving) {
      const other = findInWay(robot, routeOf(robot), readiness);
      if (!other && !barsAnother(robot)) continue;
      if (other) blocks.push(`${other.id} blocks ${robot.id}`);
      driving.delete(robot);
      readiness.push(measured.get(robot.id) as Robot);
      waiting.push({ ...robot, path: robot.path ?? [] });
    }
  }

  const robots = ready.map((robot) =>
    robot.path?.length && !driving.has(robot) ? { ...(measured.get(robot.id) as Robot), path: undefined } : robot,
  );
  return {
    ...snapshot,
    bystanders,
    scenario: { ...intent.scenario, robots, goals: endsOf(robots), moving },
    occupied: robots.filter(({ path }) => path?.length === 0).length,
    held: bystanders.filter(isHeld).length,
    blocks,
  };
}
