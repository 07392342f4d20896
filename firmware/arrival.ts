import { sqrt } from "../planner-core/math.ts";
import type { Estimate } from "./estimate.ts";

export const enum Arrival {
  /** More pictures will tell. */
  Unsure,
  Arrived,
  /** It must turn and drive to its goal. */
  Beside,
  Missed,
}

const enum Goal {
  /** Standard deviations by which a robot must be inside its margin to say that it has arrived. */
  Certain = 4,
  /** And by which it must be off its goal, and the metres, for driving there to be worth it. */
  Clear = 2.5,
  Worth = 0.009,
  /** The share of its margin beyond which it always does. */
  Far = 0.7,
  /** The pictures that it would rather wait for than drive. */
  Patience = 12,
}

/** Judges a robot that stands at the end of its route, `off` from its goal by its own estimate. */
export function judgeArrival(pose: Estimate, off: number, margin: number, canDrive: boolean): Arrival {
  const error = sqrt(Math.max(pose.alongVariance, pose.asideVariance));
  const isSure = off + Goal.Certain * error <= margin;
  if (!canDrive) return isSure ? Arrival.Arrived : off > margin + Goal.Clear * error ? Arrival.Missed : Arrival.Unsure;
  const hope = isSure ? 0 : sqrt(pose.positionNoise / Goal.Patience);
  const isFar = off > Goal.Far * margin || off + Goal.Certain * hope > margin;
  if (isFar && off > Goal.Clear * error && off > Goal.Worth) return Arrival.Beside;
  return isSure ? Arrival.Arrived : Arrival.Unsure;
}
