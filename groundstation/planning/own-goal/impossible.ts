// Proofs that a robot cannot arrive. The floor is cut into squares, and a square counts as open if a robot's centre
// might be anywhere in it. Every real motion is a walk through open squares, so where there is no walk there is no motion.
import { listSome, showPoint } from "../../base/errors.ts";
import { distance, norm } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import type { PartialPlan } from "./partial-plan.ts";

/** The squares' side in radii, at best; how many there may be; and how many pairs of them. */
const [FINEST, MOST_SQUARES, MOST_PAIRS] = [1 / 8, 400_000, 1_500_000];
const MOST_BLOCKERS = 2;

interface Squares {
  /** The centres of the open squares that the robot can walk to from its start, which is the first; and each one's neighbours. */
  centres: Point[];
  neighbours: number[][];
  /** Those in which one of its goals lies. */
  ends: Set<number>;
}

/** Why a robot can reach none of its goals, if that is certain. Coarse squares come first, and if it `isLate` no others. */
export function proveImpossible(
  partial: PartialPlan,
  index: number,
  blockers: readonly number[],
  isLate: () => boolean,
): string | undefined {
  const [width, height] = [0, 1].map((axis) => partial.floor.high[axis] - partial.floor.low[axis]);
  const finest = Math.max(FINEST * partial.agents[index].radius, Math.sqrt((width * height) / MOST_SQUARES));
  const attempt = (side: number): string | undefined =>
    isLate() ? undefined : proveWith(side, partial, index, blockers);
  return proveWith(4 * finest, partial, index, blockers) ?? attempt(2 * finest) ?? attempt(finest);
}

function proveWith(side: number, partial: PartialPlan, index: number, blockers: readonly number[]): string | undefined {
  const { robots } = partial.scenario;
  const robot = robots[index];
  const parked = robots.filter((other) => other.parked);
  // Where another robot could take the goal instead, the mission does not hang on this one.
  const mustArrive = (which: number): boolean =>
    partial.allowed[which].length > 0 &&
    partial.allowed.every(
      (goals, other) => other === which || !goals.some((goal) => partial.allowed[which].includes(goal)),
    );
  const own = walk(partial, robot, parked, side);
  if (own.ends.size === 0) {
    const goal = robot.goals?.length === 1 ? `its goal at ${showPoint(robot.goals[0])}` : "any of its goals";
    const open = parked.length > 0 ? walk(partial, robot, [], side) : own;
    if (open.ends.size === 0)
      return `no way from robot ${robot.id} to ${goal} is wide enough for its radius and margin`;
    const isMet = (other: Robot): boolean =>
      own.centres.some((centre) => distance(centre, other.start) < roomBetween(robot, other) + side);
    return `robot ${robot.id} cannot get to ${goal} past ${listSome(parked.filter(isMet).map(({ id }) => id))}, parked in its way`;
  }
  // Coarser squares, until the pairs are few enough.
  const coarse = side * Math.max(1, (own.centres.length ** 2 / MOST_PAIRS) ** 0.25);
  for (const blocker of mustArrive(index) ? blockers.slice(0, MOST_BLOCKERS) : []) {
    const other = robots[blocker];
    const room = roomBetween(robot, other) - Math.SQRT2 * coarse;
    if (room <= robot.radius || other.parked) continue;
    const theirs = walk(partial, other, parked, coarse);
    const isBound = mustArrive(blocker) && theirs.ends.size > 0;
    if (!canPass(walk(partial, robot, parked, coarse), theirs, room, isBound))
      return `robots ${robot.id} and ${other.id} have no room to pass each other`;
  }
  return undefined;
}

/** Robots that are parked inside their margins may keep less. */
function roomBetween(one: Robot, other: Robot): number {
  const contact = one.radius + other.radius;
  const full = contact + one.margin + other.margin;
  const endsOf = ({ start, goals }: Robot): Point[] => (goals?.length ? goals : [start]);
  const isTight =
    distance(one.start, other.start) < full ||
    endsOf(one).some((end) => endsOf(other).some((place) => distance(end, place) < full));
  return isTight ? contact : full;
}

function walk({ floor }: PartialPlan, robot: Robot, parked: readonly Robot[], side: number): Squares {
  const { start, radius, margin, goals = [] } = robot;
  const doubt = side / Math.SQRT2;
  const room = [start, ...goals].some((end) => floor.clearance(...end, radius + margin) < radius + margin)
    ? radius
    : radius + margin;
  const rooms = parked.map((other) => roomBetween(robot, other) - doubt);
  const isOpen = (centre: Point): boolean => {
    const clearance = floor.clearance(...centre, room + doubt);
    // A square that is open has its centre in the free space, unless squares are larger than robots.
    const inside = room > 2 * doubt || floor.contains(...centre) ? clearance : -clearance;
    return (
      inside >= room - doubt - 1e-9 && parked.every((other, at) => distance(centre, other.start) >= rooms[at] - 1e-9)
    );
  };
  const keyOf = (column: number, row: number): number => column * 2 ** 26 + row;
  const squares = [[0, 0]];
  const known = new Map([[0, 0]]);
  const centres = [start];
  const neighbours: number[][] = [];
  for (const [column, row] of squares) {
    const beside = [
      [column + 1, row],
      [column - 1, row],
      [column, row + 1],
      [column, row - 1],
    ].map(([across, up]) => {
      const centre: Point = [start[0] + across * side, start[1] + up * side];
      if (!known.has(keyOf(across, up)))
        known.set(keyOf(across, up), isOpen(centre) ? squares.push([across, up]) && centres.push(centre) - 1 : -1);
      return known.get(keyOf(across, up)) as number;
    });
    neighbours.push(beside.filter((square) => square >= 0));
  }
  const ends = goals.map(
    ([x, y]) => known.get(keyOf(Math.round((x - start[0]) / side), Math.round((y - start[1]) / side))) ?? -1,
  );
  return { centres, neighbours, ends: new Set(ends.filter((square) => square >= 0)) };
}

/** Whether two robots, a square at a time and `room` apart, might bring the first to a goal; with `isBound`, both. */
function canPass(one: Squares, other: Squares, room: number, isBound: boolean): boolean {
  const count = other.centres.length;
  if (one.centres.length * count > 2 * MOST_PAIRS) return true;
  const isSeen = new Uint8Array(one.centres.length * count);
  const pending = [0];
  const visit = (a: number, b: number): void => {
    if (isSeen[a * count + b]) return;
    isSeen[a * count + b] = 1;
    if (norm(one.centres[a][0] - other.centres[b][0], one.centres[a][1] - other.centres[b][1]) >= room - 1e-9)
      pending.push(a * count + b);
  };
  for (let pair = pending.pop(); pair !== undefined; pair = pending.pop()) {
    const a = Math.floor(pair / count);
    const b = pair - a * count;
    if (one.ends.has(a) && (!isBound || other.ends.has(b))) return true;
    for (const next of one.neighbours[a]) visit(next, b);
    for (const next of other.neighbours[b]) visit(a, next);
  }
  return false;
}
