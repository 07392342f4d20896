import { Bend, bendReach, bendRoom, findBends, lineReach, slideReach } from "../planner-core/reach.ts";
import type { Estimate } from "./estimate.ts";
import { leastRejoin, Steering } from "./steering.ts";

/** @internal */
export interface TrustOptions {
  route: Float32Array;
  margin: number;
  maxSpeed: number;
  accel: number;
  holonomic: boolean;
}

const enum Trust {
  /** Seconds at full speed that it drives beyond its last picture at most, as someone may have picked it up. */
  Longest = 0.9,
  /**
   * While the square of its margin is this many times the variance of its position, it may always take a step of one
   * margin. That is how a robot that is far off its route gets back.
   */
  Known = 40,
  /** It steers back to its route, so only this share of how far it is off counts against its margin. */
  Off = 0.65,
  Correction = 25,
}

/**
 * Gives the function that tells up to which distance the robot may drive. It takes the distance at which the last
 * picture has it, how far it is to the left of its route, and the route's curvature.
 */
export function createTrust(
  pose: Estimate,
  options: TrustOptions,
): (seen: number, left: number, aside: number, curvature: number) => number {
  const margin = options.margin;
  const longest = options.maxSpeed * (Trust.Longest + options.maxSpeed / (2 * options.accel));
  const maxSpeed = options.maxSpeed;
  const holonomic = options.holonomic;
  const bends = findBends(options.route, margin);
  const known = (margin * margin) / Trust.Known;
  const rejoin = Math.max(leastRejoin(margin), options.maxSpeed * Steering.Rejoin);
  let first = 0;

  return (seen, left, askew, curvature) => {
    // A hold may swallow the turn that was to bring it back.
    const correction = Math.max(Math.abs(left / rejoin), Math.abs(askew));
    const heading = pose.headingVariance + (correction * correction) / Trust.Correction;
    const room = margin - Trust.Off * (left < 0 ? -left : left);
    let reach = room > 0 ? lineReach(room, pose.asideVariance * pose.caution, heading, pose.veerVariance) : 0;
    if (!(reach > margin)) reach = pose.asideVariance * pose.caution < known ? margin : 0;
    else if (reach > longest) reach = longest;
    if (holonomic) reach = Math.min(reach, slideReach(bendRoom(room, pose.alongVariance, margin), curvature));
    reach += seen;
    const lagged = (pose.lagVariance * maxSpeed * maxSpeed) / 4;
    while (bends[first + Bend.To] < seen) first += Bend.Size;
    while (first && bends[first - Bend.Size + Bend.To] > seen) first -= Bend.Size;
    for (let at = first; bends[at] < reach; at += Bend.Size) {
      const variance = pose.alongVariance * pose.caution;
      let limit = bends[at] > seen ? bends[at] : seen;
      // A robot that is unsure how far it has come would turn in the wrong place, so it waits for more pictures.
      if (variance < known) {
        const held = Math.min(bends[at + Bend.To] - seen, bends[at + Bend.Span]);
        const way = (limit - seen) * (limit - seen);
        const added = way * (heading + (way * pose.veerVariance) / 2);
        limit += bendReach(bendRoom(room, variance + added + lagged, margin), bends[at + Bend.Change], held);
      } else if (variance < 4 * known) limit += margin;
      if (limit < reach) reach = limit;
    }
    return reach;
  };
}
