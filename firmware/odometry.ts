import { cos, sin } from "../planner-core/math.ts";
import type { Encoder } from "./board.ts";
import { say } from "./console.ts";
import type { Locator } from "./locator.ts";
import { every } from "./timers.ts";

const enum Odometry {
  /** Milliseconds between looks at the encoders. Beside a camera, they would only repeat its news if they came as often. */
  Blind = 320,
  Sighted = 640,
  /** How fast they teach the effort and the veer, and the metres between two looks that it takes. */
  Gain = 0.25,
  LeastDriven = 0.025,
  /** An error above this share of the distance comes from a stall or a push, and teaches nothing. */
  Jolt = 0.45,
}

/**
 * Corrects the reckoning by the wheels' encoders. For a blind robot each look counts as a fix,
 * and one whose encoders lose track is lost. Gives a function that forgets where the wheels stood.
 */
export function followEncoders(pose: Locator, encoders: Encoder[], isBlind: boolean): () => void {
  const track = encoders[1].side - encoders[0].side;
  let lastOdometer = 0;
  /** What each wheel has rolled more than reckoned, until that is taken in. */
  let left = 0;
  let right = 0;
  let hasSkipped = false;

  const takeIn = (): void => {
    const ahead = (left + right) / 2;
    const turn = (right - left) / track;
    left = right = 0;
    pose.correct(0, 0, 0, 0, 0);
    const driven = pose.odometer - lastOdometer;
    lastOdometer = pose.odometer;
    if (ahead || turn) {
      const alongX = cos(pose.heading);
      const alongY = sin(pose.heading);
      // On average the heading was out by half of that along the way.
      const back = ahead - driven / 2;
      pose.correct(ahead * alongX, ahead * alongY, turn, pose.x + back * alongX, pose.y + back * alongY);
      if (ahead * ahead < Odometry.Jolt * Odometry.Jolt * driven * driven && driven > Odometry.LeastDriven) {
        pose.tune((-Odometry.Gain * ahead) / driven, 0);
        pose.veer((Odometry.Gain * turn) / driven, lastOdometer);
      }
    }
    if (!isBlind || pose.seenAt === -Infinity) return;
    pose.seenOdometer = lastOdometer;
    if (!isNaN(ahead)) return;
    pose.hand(undefined);
    pose.seenAt = -Infinity;
    say("Giveway: a wheel is stuck or was pushed, or its encoder is dead; place the robot again");
  };

  /** After a look that was left out, what a wheel has rolled is not known exactly. */
  const read = (encoder: Encoder): number => {
    const slip = encoder.slip(pose);
    if (!hasSkipped) return slip;
    encoder.restart(pose);
    return 0;
  };

  const readRight = (): void => {
    right += read(encoders[1]);
    hasSkipped = false;
    setTimeout(takeIn, 0);
  };

  // Each step is an event of its own, as a wheel that has turned back takes long to work out.
  every(isBlind ? Odometry.Blind : Odometry.Sighted, () => {
    // Beside a camera they can be done without, so they give way when the robot is short of time.
    if (pose.jump) hasSkipped = true;
    else {
      left += read(encoders[0]);
      setTimeout(readRight, 0);
    }
  });
  return () => {
    for (const encoder of encoders) {
      encoder.slip(pose);
      encoder.restart(pose);
    }
    left = right = 0;
  };
}
