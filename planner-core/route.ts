import { abs, type Floats, min, sqrt } from "./math.ts";

/** A route is a packed array of segments, each a line or an arc. */
export const enum Segment {
  X,
  Y,
  Heading,
  /** 1 / radius, positive to the left. */
  Curvature,
  Length,
  Speed,
  /** Seconds to stand, turning on the spot, before the segment. With 0 the robot drives straight on. */
  Pause,
  Size,
}

/** For each segment, how fast a given robot may drive on it. */
export const enum Limit {
  Top,
  /** At the segment's end, so that it can still brake for all that follows. */
  Exit,
  Size,
}

/** A robot may be slower than the station thought, so it works the limits out for itself. */
export function speedLimits(route: Floats, maxSpeed: number, maxAccel: number): Float64Array {
  let out = (route.length / Segment.Size) * Limit.Size;
  const limits = new Float64Array(out);
  let exit = 0;
  let top: number;
  for (let at = route.length - Segment.Size; at >= 0; at -= Segment.Size) {
    top = min(route[at + Segment.Speed], maxSpeed);
    if (route[at + Segment.Curvature]) top = min(top, sqrt(maxAccel / abs(route[at + Segment.Curvature])));
    exit = min(exit, top);
    out -= Limit.Size;
    limits[out] = top;
    limits[out + Limit.Exit] = exit;
    exit = route[at + Segment.Pause] ? 0 : min(top, sqrt(exit * exit + 2 * maxAccel * route[at + Segment.Length]));
  }
  return limits;
}
