import { cos, sin } from "../planner-core/math.ts";
import type { Board, Encoder } from "./board.ts";
import { say } from "./console.ts";
import type { Locator } from "./locator.ts";

const enum Odometry {
  /** How fast they teach the effort and the veer, and the metres between two looks that it takes. */
  Gain = 0.25,
  LeastDriven = 0.025,
  /** An error above this share of the distance comes from a stall or a push, and teaches nothing. */
  Jolt = 0.45,
  /** Beside a camera they serve for these first metres, until it has taught the robot its motors. Then they only cost time. */
  Lesson = 1,
}

/**
 * Gives the function that corrects the reckoning by the wheels' encoders. A blind robot has `onSeen`, which follows each
 * look, and is lost when its encoders lose track.
 */
export function followEncoders(pose: Locator, board: Board, onSeen: (() => void) | undefined): () => void {
  const encoders = board.encoders as Encoder[];
  const track = encoders[1].side - encoders[0].side;
  let lastOdometer = 0;
  /** What the left wheel has rolled more than reckoned. */
  let left = 0;
  let hasSkipped = false;

  const takeIn = (right: number): void => {
    const ahead = (left + right) / 2;
    const turn = (right - left) / track;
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
    if (!onSeen) {
      if (lastOdometer > Odometry.Lesson && board.countEdges) board.countEdges(false);
    } else if (!isNaN(ahead)) onSeen();
    else if (pose.seenAt > -Infinity) {
      pose.hand(undefined);
      pose.seenAt = -Infinity;
      say("Giveway: a wheel is stuck or was pushed, or its encoder is dead; place the robot again");
    }
  };

  const read = (isRight: boolean): void => {
    const encoder = encoders[+isRight];
    let slip = encoder.slip(pose);
    // After a look that was left out, what a wheel has rolled is not known exactly.
    if (hasSkipped) {
      encoder.restart(pose);
      slip = 0;
    }
    if (isRight) {
      hasSkipped = false;
      setTimeout(takeIn, 0, slip);
    } else {
      left = slip;
      setTimeout(read, 0, true);
    }
  };

  // Each step is an event of its own, as a wheel that has turned back takes long to work out.
  return () => {
    // Beside a camera they can be done without, so they give way when the robot is short of time.
    if (pose.jump) hasSkipped = true;
    else if (onSeen || lastOdometer <= Odometry.Lesson) read(false);
  };
}
