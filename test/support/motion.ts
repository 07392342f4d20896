import { unpackTrajectory } from "../../groundstation/coordination/packing.ts";

export const OPEN_FIELD = {
  kind: "polygons",
  boundary: [
    [-50, -50],
    [50, -50],
    [50, 50],
    [-50, 50],
  ],
  obstacles: [],
};

const unpacked = new WeakMap();

/** A packed trajectory's distance at a time. */
export function distanceAt(trajectory, time) {
  if (!unpacked.has(trajectory)) unpacked.set(trajectory, unpackTrajectory(trajectory));
  const { t, s, v, a } = unpacked.get(trajectory).findLast((knot) => knot.t <= time);
  return s + v * (time - t) + (a * (time - t) ** 2) / 2;
}
