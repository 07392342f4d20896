import type { Board } from "./board.ts";
import type { Locator } from "./locator.ts";
import { followEncoders } from "./odometry.ts";

const enum Brisk {
  /** While each wheel gives so many edges between two turns to look, every other look is left out, which saves time. */
  Edges = 4,
  /** But not in these first metres, in which it learns its motors. */
  Learnt = 0.5,
}

/** Gives a robot without a camera its `place` and `reckon`. `onNews` follows each look that counts as a fix. */
export function reckonBlindly(pose: Locator, board: Board, onNews: () => void): void {
  const encoders = board.encoders;
  let isWanted = false;
  /** The counts from which the next look can be left out. */
  let briskLeft = Infinity;
  let briskRight = 0;

  const see = (): void => {
    if (!isWanted || pose.seenAt === -Infinity) return;
    if (!encoders) pose.correct(0, 0, 0, 0, 0);
    pose.seenAt = getTime();
    pose.isAtRest = pose.odometer === pose.seenOdometer;
    pose.seenOdometer = pose.odometer;
    onNews();
  };
  const look = encoders ? followEncoders(pose, board, see) : see;

  pose.place = (x, y, heading) => {
    // Whatever turned the wheels on the way here does not count.
    for (const encoder of encoders || []) {
      encoder.slip(pose);
      encoder.restart(pose);
    }
    pose.correct(0, 0, 0, 0, 0);
    pose.correct(x - pose.x, y - pose.y, heading - pose.heading, x, y);
    pose.seenAt = getTime();
  };
  pose.reckon = (isFix) => {
    isWanted = isFix;
    if (encoders) {
      const left = encoders[0].count();
      const right = encoders[1].count();
      if (left >= briskLeft && right >= briskRight && pose.odometer > Brisk.Learnt) {
        briskLeft = Infinity;
        return;
      }
      briskLeft = left + Brisk.Edges;
      briskRight = right + Brisk.Edges;
    }
    look();
  };
}
