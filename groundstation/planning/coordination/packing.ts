// Between a plan's plain objects and the packed arrays of planner-core.
import { Segment as Field } from "../../../planner-core/route.ts";
import { Knot as KnotField, lag } from "../../../planner-core/trajectory.ts";
import { Order, Zone as ZoneField } from "../../../planner-core/zones.ts";
import type { Hold, Knot, Segment, Zone, ZoneSide } from "../../model/plan/plan.ts";

export function packRoute(route: readonly Segment[]): Float64Array {
  const packed = new Float64Array(route.length * Field.Size);
  route.forEach(({ x, y, heading, curvature, length, speed, pause }, index) => {
    packed.set([x, y, heading, curvature, length, speed, pause], index * Field.Size);
  });
  return packed;
}

export const packTrajectory = (knots: readonly Knot[]): Float64Array =>
  Float64Array.from(knots.flatMap(({ t, s, v, a }) => [t, s, v, a]));

export function unpackTrajectory(packed: Float32Array | Float64Array): Knot[] {
  return Array.from({ length: packed.length / KnotField.Size }, (_, index) => {
    const [t, s, v, a] = packed.subarray(index * KnotField.Size);
    return { t, s, v, a };
  });
}

/** Whether, by these trajectories, the first side's robot goes through a zone before the second's. */
export const goesFirst = (first: ZoneSide, second: ZoneSide, trajectories: readonly Float64Array[]): boolean =>
  lag(trajectories[second.robot], trajectories[first.robot], second.enter, first.exit - second.gap, second.gap, 0) <= 0;

/** One robot's view of a round. */
export interface Share {
  /** Indices of robots. */
  neighbours: number[];
  /** Packed by `Zone`. A zone's id is its index in the round. */
  zones: Float64Array;
}

/** Each robot's share of the zones and holds. */
export function shareOut(robots: number, zones: readonly Zone[], holds: readonly Hold[]): Share[] {
  const own = Array.from({ length: robots }, () => ({ zones: [] as [number, Zone][], holds: [] as Hold[] }));
  for (const entry of zones.entries()) {
    own[entry[1].higher.robot].zones.push(entry);
    own[entry[1].lower.robot].zones.push(entry);
  }
  for (const hold of holds) own[hold.robot].holds.push(hold);
  return own.map(({ zones, holds }, robot) => shareOf(robot, zones, holds));
}

/** From a robot's own zones, each with its id, and its own holds. */
export function shareOf(robot: number, zones: readonly [number, Zone][], holds: readonly Hold[]): Share {
  const neighbours: number[] = [];
  const rows = zones.map(([id, { higher, lower, order }]) => {
    const isHigher = higher.robot === robot;
    const own = isHigher ? higher : lower;
    const other = isHigher ? lower : higher;
    const known = neighbours.indexOf(other.robot);
    const neighbour = known >= 0 ? known : neighbours.push(other.robot) - 1;
    const passing = order === "open" ? Order.Open : (order === "higher") === isHigher ? Order.Mine : Order.Theirs;
    return [neighbour, id, passing, own.enter, own.exit, own.gap, other.enter, other.exit, other.gap];
  });
  for (const { s, t } of holds) rows.push([-1, -1, Order.Hold, s, s, 0, 0, t, 0]);
  const packed = new Float64Array(rows.length * ZoneField.Size);
  rows.sort((a, b) => a[ZoneField.Enter] - b[ZoneField.Enter]);
  rows.forEach((row, index) => {
    packed.set(row, index * ZoneField.Size);
  });
  return { neighbours, zones: packed };
}
