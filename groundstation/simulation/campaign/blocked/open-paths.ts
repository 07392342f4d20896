// Whether a living robot could still drive its fixed path to the end.
import type { Point } from "../../../base/geometry/point.ts";
import type { Curve } from "../../../model/scenario/scenario.ts";
import { apart } from "./floor-grid.ts";
import { SPARE, type Standing } from "./standing.ts";

/** Metres between the points at which a path is tried. What lies between them counts as free. */
const STEP = 0.004;
/** In margins: further from its path than this, a robot is not sent back to it. */
const OFF_PATH = 3;
/** The share of their margins that robots on fixed paths keep where nothing else works. */
const KEPT = 0.75;

/** Robots that cannot get to their ends stay where they are, and so bar others. All the rest are taken to make way. */
export function findOpenPaths(fleet: Standing[], isAnyCarried: boolean): string | undefined {
  const rests = new Map<Standing, Point[]>();
  const lost: Standing[] = [];
  for (const one of fleet) {
    const rest = one.isDead ? undefined : restOfPath(one);
    if (rest === undefined && !one.isDead && !isAnyCarried) return `${one.robot.id} has left its path by itself`;
    if (rest === undefined) lost.push(one);
    else if (rest.length > 0) rests.set(one, rest);
  }
  if (lost.length === 0) return "no robot is dead or off its path";
  const isBarred = (one: Standing, others: Standing[]): boolean =>
    others.some((other) => bars(other, one, rests.get(one) ?? []));

  let drivers = [...rests.keys()];
  const isLostShort = lost.some((one) => restOfPath(one)?.length !== 0);
  if (drivers.length > 0 && !isLostShort && !drivers.some((one) => isBarred(one, lost)))
    return "the dead robots have arrived, and are in nobody's way";
  for (let before = Infinity; drivers.length < before; ) {
    before = drivers.length;
    const staying = fleet.filter((one) => !drivers.includes(one));
    drivers = drivers.filter((one) => !isBarred(one, staying));
  }
  return drivers.length > 0 ? `the path of ${drivers[0].robot.id} is free` : undefined;
}

/** One that stands too close already may still drive away. */
function bars(other: Standing, driver: Standing, rest: Point[]): boolean {
  const [a, b] = [driver.robot, other.robot];
  const needed = Math.min(a.radius + b.radius + KEPT * (a.margin + b.margin) + SPARE, apart(rest[0], other.at) - STEP);
  return rest.some((point) => apart(point, other.at) < needed);
}

/** From the point nearest to the robot, and the later of two that are about as near. Empty if it has arrived, and undefined if it is off its path. */
function restOfPath({ robot, at }: Standing): Point[] | undefined {
  const points = robot.path?.length ? robot.path.flatMap(pointsOf) : [robot.start];
  const away = points.map((point) => apart(point, at));
  if (away[away.length - 1] <= robot.margin) return [];
  const nearest = away.reduce((a, b) => Math.min(a, b));
  if (nearest > OFF_PATH * robot.margin) return undefined;
  let from = away.findLastIndex((distance) => distance <= nearest + robot.margin / 4);
  while (from > 0 && away[from - 1] <= away[from]) from--;
  return points.slice(from);
}

function pointsOf({ x, y, heading, curvature, length }: Curve): Point[] {
  const steps = Math.max(1, Math.ceil(length / STEP));
  return Array.from({ length: steps + 1 }, (_, step) => {
    const along = (length * step) / steps;
    const half = (curvature * along) / 2;
    const chord = half === 0 ? along : (along * Math.sin(half)) / half;
    return [x + chord * Math.cos(heading + half), y + chord * Math.sin(heading + half)];
  });
}
