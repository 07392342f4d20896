import { wrap } from "../../../planner-core/math.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { FreeSpace } from "../../model/maps/free-space.ts";
import type { Segment } from "../../model/plan/plan.ts";
import { arcBetween, arcSpeed, fullSpeedRadius, STRAIGHT, step, tightestArc } from "../../model/scenario/arcs.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { chordsOf } from "../../model/scenario/segments.ts";
import { bendOffWalls, SPARE } from "./leeway.ts";
import type { IsClear } from "./shorten.ts";

/** Radians. A sharper turn is always made on the spot. */
const SHARPEST = (2 * Math.PI) / 3;
/** Radians. A robot sets off this far from its first direction without a real turn. */
const AIMED = 0.05;
/** Seconds at a stop, besides the turn itself: to start and end the turn, and to be seen there. */
const SETTLE = { differential: 0.45, holonomic: 0.1, car: 0.1 };

/** A route that the robot can drive along a path: each corner is rounded as widely as fits, or else it stops there. */
export function roundCorners(taut: Point[], robot: Robot, isClear: IsClear, space?: FreeSpace): Segment[] {
  const wide = widen(taut, robot.margin, isClear);
  const path = space ? bendOffWalls(wide, robot, space, isClear) : wide;
  const route: Segment[] = [];
  if (path.length < 2) return route;
  const headings = path.slice(1).map((to, leg) => directionOf(path[leg], to));
  const firstTurn = Math.abs(wrap(headings[0] - robot.heading));
  let pause = firstPause(robot, firstTurn);
  /** How much of the current leg the arc before it has taken. */
  let taken = 0;
  headings.forEach((heading, leg) => {
    const length = distance(path[leg], path[leg + 1]) - taken;
    const [x, y] = step(path[leg], heading, taken);
    const turn = leg + 1 < headings.length ? wrap(headings[leg + 1] - heading) : 0;
    const isCorner = Math.abs(turn) > STRAIGHT;
    const next = isCorner ? distance(path[leg + 1], path[leg + 2]) / (leg + 2 < headings.length ? 2 : 1) : 0;
    const arc = isCorner ? widestArc(path[leg + 1], heading, turn, Math.min(length, next), robot, isClear) : undefined;
    taken = arc ? Math.tan(Math.abs(turn) / 2) / Math.abs(arc.curvature) : 0;
    const pieces = [{ x, y, heading, curvature: 0, length: length - taken, speed: robot.maxSpeed, pause: 0 }];
    for (const piece of arc ? [...pieces, arc] : pieces) {
      // Of a line between two arcs there may be nothing left.
      if (arc && piece !== arc && piece.length < 1e-9) continue;
      if (piece.length <= 0) continue;
      route.push({ ...piece, pause });
      pause = 0;
    }
    if (isCorner && !arc) pause = pauseFor(robot, Math.abs(turn));
  });
  return route;
}

/** Moves each corner outwards by `by`, away from what the path bends around, unless something else is there. */
function widen(taut: Point[], by: number, isClear: IsClear): Point[] {
  const path = [...taut];
  for (let index = 1; by > 0 && index + 1 < path.length; index++) {
    const [before, corner, after] = path.slice(index - 1, index + 2);
    const incoming = directionOf(before, corner);
    const turn = wrap(directionOf(corner, after) - incoming);
    const moved = step(corner, incoming + (turn - Math.sign(turn) * Math.PI) / 2, by);
    const hasRoom = isClear(moved, moved, SPARE * by) && isClear(before, moved, 0) && isClear(moved, after, 0);
    if (Math.abs(turn) > STRAIGHT && hasRoom) path[index] = moved;
  }
  return path;
}

const directionOf = (from: Point, to: Point): number => Math.atan2(to[1] - from[1], to[0] - from[0]);

export const pauseFor = (robot: Robot, turn: number): number =>
  SETTLE[robot.drive] + (robot.drive === "differential" ? turn / robot.maxTurnRate : 0);

/** Before it sets off, that far from its first direction. */
export const firstPause = (robot: Robot, turn: number): number =>
  robot.drive !== "differential" || turn <= STRAIGHT
    ? 0
    : turn < AIMED
      ? turn / robot.maxTurnRate
      : pauseFor(robot, turn);

/** The arc may take `room` of each of the corner's two legs. */
function widestArc(
  corner: Point,
  heading: number,
  turn: number,
  room: number,
  robot: Robot,
  isClear: IsClear,
): Segment | undefined {
  if (Math.abs(turn) > SHARPEST) return undefined;
  const tangent = Math.tan(Math.abs(turn) / 2);
  const arcOf = (radius: number): Segment => {
    const arc = arcBetween(corner, heading, turn, radius);
    return { ...arc, speed: arcSpeed(robot, arc), pause: 0 };
  };
  let spare = SPARE * robot.margin;
  const fits = (radius: number): boolean =>
    chordsOf(arcOf(radius), robot.radius / 200).every(({ a, b, error }) => isClear(a, b, error + spare));

  let low = tightestArc(robot);
  let high = Math.min(room / tangent, Math.max(3 * fullSpeedRadius(robot), 6 * robot.radius));
  if (high < low) return undefined;
  if (spare > 0 && !fits(Math.min(high, fullSpeedRadius(robot) / 2))) spare = 0;
  if (fits(high)) return arcOf(high);
  if (!fits(low)) return undefined;
  for (let halving = 0; halving < 5; halving++) {
    const middle = (low + high) / 2;
    if (fits(middle)) low = middle;
    else high = middle;
  }
  return arcOf(low);
}
