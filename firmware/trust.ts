import { sqrt } from "../planner-core/math.ts";
import { Bend, bendReach, findBends, lineReach, slideReach } from "../planner-core/reach.ts";
import type { Estimate } from "./estimate.ts";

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
  /** In margins. However far off its route it is, it may take a step this long, since it steers back. */
  Step = 1,
  /** But only while the square of its margin is this many times the variance of its position. */
  Known = 30,
}

/**
 * Gives the function that tells up to which distance the robot may drive. It takes the distance at which the last
 * picture has it, how far it is to the left of its route, and the route's curvature.
 */
export function createTrust(
  pose: Estimate,
  options: TrustOptions,
): (seen: number, left: number, curvature: number) => number {
  const margin = options.margin;
  const longest = options.maxSpeed * (Trust.Longest + options.maxSpeed / (2 * options.accel));
  const holonomic = options.holonomic;
  const bends = findBends(options.route, margin);
  let first = 0;
  // Closures keep their whole scope.
  (options as unknown) = undefined;

  return (seen, left, curvature) => {
    let room = margin - (left * left) / margin;
    let reach = room > 0 ? lineReach(room, pose.asideVariance, pose.headingVariance, pose.veerVariance) : 0;
    if (!(reach > Trust.Step * margin))
      reach = Trust.Known * pose.asideVariance < margin * margin ? Trust.Step * margin : 0;
    else if (reach > longest) reach = longest;
    room = room - sqrt(pose.asideVariance);
    if (room < margin / 4) room = margin / 4;
    if (holonomic) reach = Math.min(reach, slideReach(room, curvature));
    reach += seen;
    while (bends[first + Bend.To] < seen) first += Bend.Size;
    while (first && bends[first - Bend.Size + Bend.To] > seen) first -= Bend.Size;
    for (let at = first; bends[at] < reach; at += Bend.Size) {
      const held = Math.min(bends[at + Bend.To] - seen, bends[at + Bend.Span]);
      const limit = Math.max(bends[at], seen) + bendReach(room, bends[at + Bend.Change], held);
      if (limit < reach) reach = limit;
    }
    return reach;
  };
}
