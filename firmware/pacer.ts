import { Knot } from "../planner-core/trajectory.ts";

/**
 * Time-offset tracking. The function returned takes a mission time that never goes back, and gives the distance at
 * which a robot exactly on its trajectory could stop. Held short of that, a robot never runs early; one that has been
 * held up drives as fast as its route allows, and so wins its offset back where the trajectory waits.
 */
export function createPacer(trajectory: Float64Array, accel: number): (t: number) => number {
  let at = 0;
  return (t) => {
    while (trajectory[at + Knot.NextT] <= t) at += Knot.Size;
    if (at + Knot.Size === trajectory.length) return Infinity;
    const dt = t - trajectory[at];
    const start = trajectory[at + Knot.V];
    const v = start + trajectory[at + Knot.A] * dt;
    return trajectory[at + Knot.S] + ((start + v) * dt + (v * v) / accel) / 2;
  };
}
