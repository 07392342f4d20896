// The parts of a scenario in which robots keep to given paths.
import { wrap } from "../../../planner-core/math.ts";
import { showPoint } from "../../base/errors.ts";
import { BoxIndex } from "../../base/geometry/box-index.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { faultAt, type KeyPath, type Source, show, valueAt } from "../../base/input/source.ts";
import { FreeSpace } from "../maps/free-space.ts";
import type { WorldMap } from "../maps/map.ts";
import { type GoalChoices, hasOwnGoals } from "./own-goals.ts";
import { carFault, readPath, type Step } from "./path.ts";
import type { MovingObstacle, Robot } from "./scenario.ts";
import type { ScenarioFile } from "./schema.ts";
import { chordsOf, pointAlong, pointOn } from "./segments.ts";
import { TOUCH } from "./size.ts";

/** Radians by which a car may point off its path at the start, and steer that out. */
export const CAR_ASKEW = 0.2;

export const hasPaths = ({ robots }: { robots?: readonly { path?: unknown }[] }): boolean =>
  robots?.some(({ path }) => path !== undefined) ?? false;

/** The ends of the paths, in the robots' order. */
export const endsOf = (robots: readonly Robot[]): Point[] =>
  robots.flatMap(({ path, start }) => (path ? [path.length > 0 ? pointAlong(path, Infinity) : start] : []));

/** Throws unless the keys are those of one kind of mission. */
export function checkKind(
  given: Pick<ScenarioFile, "moving" | "rounds" | "formation"> & {
    goals?: unknown;
    robots?: (GoalChoices & { path?: unknown })[];
  },
  source: Source,
): void {
  if (given.formation) {
    const refuse = (...path: KeyPath): never => {
      throw faultAt(source, path, "cannot go with a formation, in which all robots travel together");
    };
    for (const key of ["goals", "rounds"] as const) if (given[key]) refuse(key);
    given.robots?.forEach((robot, index) => {
      for (const key of ["goal", "goals", "parked", "path"] as const) if (robot[key]) refuse("robots", index, key);
    });
  }
  if (!hasPaths(given)) {
    if (!given.goals && !given.formation && !given.robots?.some(({ goal, goals }) => goal || goals?.length))
      throw faultAt(
        source,
        ["goals"],
        "missing; give a list of points [[x, y], ...], a formation, or a goal or a path for each robot",
      );
    if (given.rounds && hasOwnGoals(given))
      throw faultAt(source, ["rounds"], "cannot go with robots that have goals of their own");
    if (given.moving?.length)
      throw faultAt(source, ["moving"], "only robots with fixed paths can avoid moving obstacles");
  } else if (given.goals)
    throw faultAt(source, ["goals"], "cannot go with fixed paths; a robot without a path stays parked");
  else if (given.rounds) throw faultAt(source, ["rounds"], "cannot go with fixed paths");
  else
    given.robots?.forEach((robot, index) => {
      const key = (["goal", "goals", "parked"] as const).find((key) => robot[key] && (key !== "parked" || robot.path));
      if (key) throw faultAt(source, ["robots", index, key], "cannot go with fixed paths");
    });
}

/** The robots with the paths that the source's `robots` give them, by position. */
export function addPaths(robots: Robot[], map: WorldMap, cornerCut: number, source: Source): Robot[] {
  const space = new FreeSpace(map);
  const bound = robots.map((robot, index): Robot => {
    const at = ["robots", index, "path"];
    if (!valueAt(source.data, at)) return robot;
    const steps = readPath(source, at, robot, cornerCut);
    const start = valueAt(source.data, [...at, 0]) as Point;
    if (distance(start, robot.start) > TOUCH)
      throw faultAt(source, ["robots", index, "start"], "must be the path's first point");
    const fault = (robot.drive === "car" && carFault(steps, robot)) || undefined;
    if (fault)
      throw faultAt(
        source,
        [...at, fault.item],
        `at ${showPoint([fault.step.x, fault.step.y])} the path ${fault.cause}`,
      );
    if (space.contains(...start)) checkWalls(steps, robot, space, source, at);
    const path = steps.map(({ item: _, ...curve }) => curve);
    if (robot.drive !== "car" || path.length === 0) return { ...robot, path };
    const isGiven = [["robots", index], ["defaults"]].some(
      (owner) => valueAt(source.data, [...owner, "heading"]) !== undefined,
    );
    if (isGiven && Math.abs(wrap(robot.heading - path[0].heading)) > CAR_ASKEW) {
      const cause = `a car cannot turn on the spot, and at ${showPoint(start)} its path has the heading ${path[0].heading.toFixed(3)}`;
      throw faultAt(source, ["robots", index, "heading"], cause);
    }
    return { ...robot, path, heading: isGiven ? robot.heading : path[0].heading };
  });
  checkEndsApart(bound, source);
  return bound;
}

function checkWalls(steps: Step[], { radius }: Robot, space: FreeSpace, source: Source, at: KeyPath): void {
  for (const step of steps) {
    for (const { a, b, from, length, error } of chordsOf(step, radius / 2000)) {
      const isClear = (end: Point): boolean => space.clearanceAlong(a, end, radius + error) >= radius + error - TOUCH;
      if (isClear(b)) continue;
      let [clear, blocked] = [0, length];
      for (let halving = 0; halving < 40; halving++) {
        if (isClear(pointOn(step, from + (clear + blocked) / 2))) clear = (clear + blocked) / 2;
        else blocked = (clear + blocked) / 2;
      }
      throw faultAt(
        source,
        [...at, step.item],
        `at ${showPoint(pointOn(step, from + clear))} the robot would touch a wall`,
      );
    }
  }
}

function checkEndsApart(robots: Robot[], source: Source): void {
  const ends = robots.map((robot) => endsOf([robot])[0] ?? robot.start);
  const index = BoxIndex.ofPoints(ends);
  const widest = robots.reduce((most, { radius }) => Math.max(most, radius), 0);
  robots.forEach(({ radius, path }, robot) => {
    for (const other of path?.length ? index.near(ends[robot], ends[robot], radius + widest) : []) {
      if (other === robot || distance(ends[robot], ends[other]) >= radius + robots[other].radius - TOUCH) continue;
      throw faultAt(
        source,
        ["robots", robot, "path"],
        `ends at ${showPoint(ends[robot])}, on top of robot ${show(robots[other].id)}`,
      );
    }
  });
}

export function readMoving(given: ScenarioFile["moving"], source: Source): MovingObstacle[] | undefined {
  return given?.map(({ id, ...obstacle }, index) => {
    obstacle.timetable.forEach(([time], row) => {
      if (row > 0 && time <= obstacle.timetable[row - 1][0])
        throw faultAt(source, ["moving", index, "timetable", row], "its time must be later than the one before");
    });
    return { ...obstacle, id: String(id ?? `moving[${index}]`) };
  });
}
