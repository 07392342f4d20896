import type { PolygonMap } from "../../groundstation/model/maps/map.ts";
import type { Knot } from "../../groundstation/model/plan/plan.ts";
import { unpackTrajectory } from "../../groundstation/planning/coordination/packing.ts";

export const OPEN_FIELD: PolygonMap = {
  kind: "polygons",
  boundary: [
    [-50, -50],
    [50, -50],
    [50, 50],
    [-50, 50],
  ],
  obstacles: [],
};

type Packed = Parameters<typeof unpackTrajectory>[0];

const unpacked = new WeakMap<Packed, Knot[]>();

/** A packed trajectory's distance at a time. */
export function distanceAt(trajectory: Packed, time: number): number {
  if (!unpacked.has(trajectory)) unpacked.set(trajectory, unpackTrajectory(trajectory));
  const last = unpacked.get(trajectory)?.findLast((knot) => knot.t <= time);
  if (!last) throw new Error(`the trajectory has not begun at ${time}`);
  const { t, s, v, a } = last;
  return s + v * (time - t) + (a * (time - t) ** 2) / 2;
}
