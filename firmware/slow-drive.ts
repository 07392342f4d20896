import type { Board } from "./board.ts";

export const enum Wheel {
  /** Metres a second. Asked for less, a cheap motor may not turn at all. */
  LeastSpeed = 0.055,
  Half = LeastSpeed / 2,
}

const enum Pulses {
  /** Seconds. After a longer gap, a spell of slow driving is over. */
  Apart = 0.25,
  /** The sum of two wheels' speeds squared, below which both are slow. */
  Together = 0.009,
}

const rounded = (speed: number): number =>
  speed > Wheel.LeastSpeed || speed < -Wheel.LeastSpeed
    ? speed
    : speed > Wheel.Half
      ? Wheel.LeastSpeed
      : speed < -Wheel.Half
        ? -Wheel.LeastSpeed
        : 0;

/**
 * `Board.drive` for slow wheels. Each gets its least speed in some ticks and nothing in the others, so that on average
 * it rolls as asked. That needs the board's `track`.
 */
export function createSlowDrive(board: Board): Board["drive"] {
  const drive = board.drive;
  /** A car's wheels do not turn it. */
  const half = board.steering ? 0 : (board.track as number) / 2;
  /** What each wheel is still owed. */
  let left = 0;
  let right = 0;
  let side = 0;
  let calledAt = 0;
  // Encoders of one channel would take the pulses for turns back and forth, and a blind robot has nothing else.
  if (!board.track || board.blind) return drive;
  return (forward, sideways, turn) => {
    // Paid after a stop or a fast stretch, a debt would only turn the robot unawares.
    if (getTime() - calledAt > Pulses.Apart) left = right = side = 0;
    if (!(forward || sideways || (half && turn))) return drive(0, 0, turn);
    calledAt = getTime();
    left += forward - turn * half;
    right += forward + turn * half;
    let toLeft = rounded(left);
    let toRight = rounded(right);
    // Two slow wheels that go the same way get their pulses together and keep their difference, or the heading would jump.
    if (left * right > 0 && left * left + right * right < Pulses.Together) {
      const wider = right - left;
      const slower = rounded(left * left < right * right ? left : right);
      toLeft = slower && (left * wider > 0 ? slower : slower - wider);
      toRight = slower && toLeft + wider;
    }
    left -= toLeft;
    right -= toRight;
    if (sideways) {
      sideways = rounded((side += sideways));
      side -= sideways;
    }
    drive((toLeft + toRight) / 2, sideways, half ? (toRight - toLeft) / (2 * half) : turn);
  };
}
