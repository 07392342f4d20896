import { abs, max, min, wrap } from "../planner-core/math.ts";
import { Bend, bendLimit, bendRoom, findBends, lineReach, slideReach } from "../planner-core/reach.ts";
import type { Estimate } from "./estimate.ts";
import { rejoinLength } from "./steering.ts";

export interface TrustOptions {
  route: Float32Array;
  margin: number;
  maxSpeed: number;
  accel: number;
  holonomic: boolean;
}

/**
 * Tells up to which distance a robot may drive before its next fix. It takes the distance at which the last picture has
 * it, how far it is to the left of its route and points to the left of it, and the route's curvature.
 */
export type Trust = (seen: number, left: number, askew: number, curvature: number) => number;

const enum Limits {
  /** Seconds at full speed that it drives beyond its last picture at most, as someone may have picked it up. */
  Longest = 0.9,
  /**
   * While the square of its margin is this many times the variance of its position, it may take a step of one margin.
   * That is how a robot that is far off its route gets back.
   */
  Known = 40,
  /** The same for its position along the route, for it to drive into a bend. */
  KnownAlong = 20,
  /** An estimate that averages many noisy fixes leans on the reckoning, so the camera's variance adds to the caution. */
  Noisy = 1.5,
  /** It steers back to its route, so only this share of how far it is off counts against its margin. */
  Off = 0.65,
  /** A hold may swallow the turn that steers it back. A fifth of that turn counts as a standard deviation. */
  Swallowed = 0.04,
}

export function createTrust(pose: Estimate, options: TrustOptions): Trust {
  const margin = options.margin;
  const square = margin * margin;
  const longest = options.maxSpeed * (Limits.Longest + options.maxSpeed / (2 * options.accel));
  const rejoin = rejoinLength(margin, options.maxSpeed);
  /** Of half its top speed, at which a wrong lag moves its turns. */
  const speedSquare = (options.maxSpeed * options.maxSpeed) / 4;
  const holonomic = options.holonomic;
  const bends = findBends(options.route, margin);
  /** The first bend that the last picture does not have it past. */
  let first = 0;

  return (seen, left, askew, curvature) => {
    const own = pose;
    const caution = own.caution + (Limits.Noisy * own.positionNoise) / square;
    const room = margin - Limits.Off * (left < 0 ? -left : left);
    if (askew * askew > 9) askew = wrap(askew);
    const turn = (left /= rejoin) * left > askew * askew ? left : askew;
    const heading = own.headingVariance + Limits.Swallowed * turn * turn;
    let variance = own.asideVariance * caution;
    let reach = lineReach(room, variance, heading, own.veerVariance);
    if (!(reach > margin && room > 0)) {
      if (!(variance * Limits.Known < square)) return -Infinity;
      reach = margin;
    }
    if (reach > longest) reach = longest;
    variance = own.alongVariance * caution + (own.jump * own.jump * speedSquare) / 4;
    if (holonomic) reach = min(reach, slideReach(bendRoom(room, variance, margin), abs(curvature)));
    reach += seen;

    while (bends[first + Bend.To] < seen) first += Bend.Size;
    while (first && bends[first - Bend.Size + Bend.To] > seen) first -= Bend.Size;
    if (!(bends[first] < reach)) return reach;
    let way = max(bends[first] - seen, 0);
    // A robot that is unsure how far it has come would turn in the wrong place, so it creeps, or waits for pictures.
    if (variance * Limits.KnownAlong > square)
      return min(reach, seen + way + (variance * Limits.KnownAlong < 2 * square ? margin : 0));
    way *= way;
    variance += way * (heading + (way * own.veerVariance) / 2) + own.lagVariance * speedSquare;
    return bendLimit(bends, first, seen, reach, bendRoom(room, variance, margin));
  };
}
