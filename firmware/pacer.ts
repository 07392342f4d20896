import { Slack } from "../planner-core/slots.ts";
import { Knot } from "../planner-core/trajectory.ts";
import { Tick } from "./reckoning.ts";

/**
 * Time-offset tracking. A trajectory differs from driving flat out only where it is about to speed up, so the robot
 * keeps to it by staying able to stop at each such place until its time has come. It never runs early, and when it has
 * been held up it wins its offset back wherever the trajectory waits.
 *
 * `start` is time 0 on the robot's clock. It then calls `setHold` with the distance not to pass, as it does at each change
 * afterwards, and `ready`.
 */
export function pace(
  trajectory: Float32Array,
  accel: number,
  start: number,
  later: (seconds: number, step: () => void) => void,
  setHold: (s: number) => void,
  ready: () => void,
): void {
  const end = trajectory.length;
  let at = 0;
  const next = (): void => {
    // The next tick comes half a tick later, on average.
    const now = getTime() - start + Tick.Seconds / 2;
    while (at < end && !(trajectory[at + Knot.A] > 0 && trajectory[at] > now)) at += Knot.Size;
    if (at < end) {
      const v = trajectory[at + Knot.V];
      // Rounded down, the hold before a corner would keep the robot from turning there.
      setHold(trajectory[at + Knot.S] + (v * v) / (2 * accel) + Slack.Metres);
      later(trajectory[at] - now, next);
      at += Knot.Size;
    } else setHold(Infinity);
  };
  later(start - getTime(), () => {
    next();
    ready();
  });
}
