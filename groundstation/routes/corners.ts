import { wrap } from "../../planner-core/math.ts";
import { distance } from "../geometry/distance.ts";
import type { FreeSpace } from "../maps/free-space.ts";
import type { Point } from "../maps/map.ts";
import type { Segment } from "../plan/plan.ts";
import { GRAVITY } from "../scenario/robots.ts";
import type { Curve, Robot } from "../scenario/scenario.ts";
import { bendOffWalls, SPARE } from "./leeway.ts";
import { chordsOf } from "./segments.ts";
import type { IsClear } from "./shorten.ts";

/** Radians. A smaller turn is none, and a sharper one is always made on the spot. */
export const STRAIGHT = 1e-7;
const SHARPEST = (2 * Math.PI) / 3;
/** The share of a differential drive's turn rate that an arc may use; the rest is for steering. */
const ARC_TURN_RATE = 0.8;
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
  let pause = robot.drive === "differential" && firstTurn > STRAIGHT ? pauseFor(robot, firstTurn) : 0;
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

const step = (from: Point, heading: number, length: number): Point => [
  from[0] + length * Math.cos(heading),
  from[1] + length * Math.sin(heading),
];

export const pauseFor = (robot: Robot, turn: number): number =>
  SETTLE[robot.drive] + (robot.drive === "differential" ? turn / robot.maxTurnRate : 0);

const arcTurnRate = (robot: Robot): number =>
  robot.drive === "differential" ? ARC_TURN_RATE * robot.maxTurnRate : Infinity;

const fullSpeedRadius = (robot: Robot): number =>
  Math.max(robot.maxSpeed ** 2 / robot.maxAccel, robot.maxSpeed / arcTurnRate(robot));

/** A tighter arc is little quicker than a stop, and harder to follow. */
export const tightestArc = (robot: Robot): number => robot.turningRadius ?? fullSpeedRadius(robot) / 5;

/** A car keeps enough grip to brake in the bend: Peng and Akella, section 7.3. */
export function arcSpeed(robot: Robot, radius: number): number {
  const { maxSpeed, maxAccel, friction = Infinity } = robot;
  const across = Math.min(maxAccel, Math.sqrt((friction * GRAVITY) ** 2 - maxAccel ** 2));
  return Math.min(maxSpeed, Math.sqrt(across * radius), arcTurnRate(robot) * radius);
}

/** The arc that rounds a corner, which is reached with this heading. */
export function arcBetween(corner: Point, heading: number, turn: number, radius: number): Curve {
  const [x, y] = step(corner, heading, -radius * Math.tan(Math.abs(turn) / 2));
  return { x, y, heading, curvature: Math.sign(turn) / radius, length: radius * Math.abs(turn) };
}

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
  const arcOf = (radius: number): Segment => ({
    ...arcBetween(corner, heading, turn, radius),
    speed: arcSpeed(robot, radius),
    pause: 0,
  });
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
