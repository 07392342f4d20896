// The planner's view of a room with boxes. Heights are scaled so that a vehicle is a sphere, and all clearances are in those terms.
import { Buckets } from "../../base/geometry/buckets.ts";
import type { Metric } from "../../base/geometry/metric.ts";
import type { Box, FlightScenario, Hull, Point3 } from "./flight-scenario.ts";
import type { Size } from "./size.ts";

const HALVINGS = 40;

export class Airspace implements Metric<Point3> {
  /** The factor on heights. */
  readonly squash: number;
  readonly size: Size;
  private readonly solids: Buckets<Box>;
  /** The room's six sides. */
  private readonly sides: Box[];

  constructor(
    readonly map: FlightScenario["map"],
    { radius, halfHeight, margin }: Hull,
  ) {
    this.squash = radius / halfHeight;
    this.size = { radius, margin: margin * Math.max(1, this.squash) };
    const [x, y] = map.size;
    this.solids = new Buckets([0, 0], [x, y], Math.max(4 * radius, Math.sqrt((x * y) / (4 * map.boxes.length + 1))));
    for (const box of map.boxes) {
      const [[left, bottom], [right, top]] = box;
      for (const list of this.solids.within(left, bottom, right, top)) list.push(box);
    }
    const corner = (sign: number, axis = -1, value = 0): Point3 =>
      [0, 1, 2].map((at) => (at === axis ? value : sign * Infinity)) as never;
    this.sides = map.size.flatMap((side, axis): Box[] => [
      [corner(-1), corner(1, axis, 0)],
      [corner(-1, axis, side), corner(1)],
    ]);
  }

  distance(a: Point3, b: Point3): number {
    return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);
  }

  apart(p: Point3, a: Point3, b: Point3): number {
    const dx = b[0] - a[0];
    const dy = b[1] - a[1];
    const dz = (b[2] - a[2]) * this.squash;
    const x = p[0] - a[0];
    const y = p[1] - a[1];
    const z = (p[2] - a[2]) * this.squash;
    const along = x * dx + y * dy + z * dz;
    const share = along > 0 ? Math.min(1, along / (dx * dx + dy * dy + dz * dz)) : 0;
    return Math.sqrt((x - share * dx) ** 2 + (y - share * dy) ** 2 + (z - share * dz) ** 2);
  }

  /** The least clearance along the line from a to b, or `cap` if that is less. Below `floor` it is only a bound. */
  clearanceAlong(a: Point3, b: Point3, cap: number, floor = 0): number {
    const { solids, squash } = this;
    const { size } = this.map;
    let least = cap;
    for (let axis = 0; axis < 3; axis++) {
      const room = Math.min(a[axis], b[axis], size[axis] - a[axis], size[axis] - b[axis]);
      least = Math.min(least, Math.max(0, axis === 2 ? room * squash : room));
    }
    for (let at = solids.cover(a[0], a[1], b[0], b[1], least); at-- > 0; ) {
      const list = solids.found[at];
      for (let index = 0; index < list.length && least > floor; index++) least = this.toBox(list[index], a, b, least);
    }
    return least;
  }

  /** At least the boxes and sides within `reach` of the line from a to b. */
  boxesNear(a: Point3, b: Point3, reach: number): Box[] {
    const count = this.solids.cover(a[0], a[1], b[0], b[1], reach);
    return [...this.sides, ...new Set(this.solids.found.slice(0, count).flat())];
  }

  /** From the line ab to a box, or `cap` if that is less. */
  toBox(box: Box, a: Point3, b: Point3, cap: number): number {
    const low = box[0];
    const high = box[1];
    // The part of the line that is within `cap` on every axis.
    let from = 0;
    let to = 1;
    for (let axis = 0; axis < 3; axis++) {
      const reach = axis === 2 ? cap / this.squash : cap;
      const change = b[axis] - a[axis];
      const below = low[axis] - reach - a[axis];
      const above = high[axis] + reach - a[axis];
      if (change === 0) {
        if (below >= 0 || above <= 0) return cap;
      } else {
        from = Math.max(from, (change > 0 ? below : above) / change);
        to = Math.min(to, (change > 0 ? above : below) / change);
        if (from >= to) return cap;
      }
    }
    // The squared distance is convex along the line, and quadratic in parts, so Newton's step mostly ends the halving.
    let squared = 0;
    for (let halving = 0, share = (from + to) / 2; halving < HALVINGS; halving++) {
      let slope = 0;
      let bend = 0;
      squared = 0;
      for (let axis = 0; axis < 3; axis++) {
        const scale = axis === 2 ? this.squash : 1;
        const change = b[axis] - a[axis];
        const at = a[axis] + share * change;
        const out = scale * (at < low[axis] ? at - low[axis] : at > high[axis] ? at - high[axis] : 0);
        squared += out * out;
        slope += out * scale * change;
        if (out !== 0) bend += (scale * change) ** 2;
      }
      if (slope > 0) to = share;
      else from = share;
      if (Math.abs(slope) <= 1e-12 * bend || to - from < 1e-12) break;
      const newton = Math.max(0, Math.min(1, share - slope / bend));
      share = newton >= from && newton <= to && halving < HALVINGS / 8 ? newton : (from + to) / 2;
    }
    return Math.min(cap, Math.sqrt(squared));
  }
}
