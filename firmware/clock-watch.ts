import { type LateTick, Tick } from "./reckoning.ts";

const enum Gap {
  /** Seconds. After a longer gap between two ticks, the clock has jumped or the program was frozen. */
  Longest = 0.4,
  /** Encoders count on through a freeze, and a blind robot that gives up must be placed by hand. */
  LongestBlind = 2,
  /**
   * Timers make up for lost time, and ignore a jump of the clock. So it has jumped if ticks stay late while this many
   * come about a tick apart. A robot that drives is busier, and needs more.
   */
  Standing = 10,
  Driving = 30,
  Even = 0.03,
}

/**
 * Watches the late ticks for a jump of the clock. Even a small one puts the estimate ahead of the body, and no fix shows
 * that. While ticks stay late, `suspect` is told what the jump may have been. `lose` is called once it is sure.
 */
export function watchClock(
  isBlind: boolean,
  suspect: (seconds: number, time: number) => void,
  lose: (isBack: boolean) => void,
): LateTick {
  let evenTicks = 0;
  let lateAt = 0;
  let least = 0;
  return (time, gap, late, isMoving) => {
    const isAgain = time - gap - lateAt < 1e-6;
    lateAt = time;
    if (gap < 0 || (isMoving && gap > (isBlind ? Gap.LongestBlind : Gap.Longest))) lose(gap < 0);
    if (!isAgain || late < least) least = late;
    if (isAgain) suspect(least, time);
    if (!isAgain) evenTicks = 0;
    else if (Math.abs(gap - Tick.Seconds) < Gap.Even) evenTicks++;
    if (evenTicks < (isMoving ? Gap.Driving : Gap.Standing)) return late;
    evenTicks = 0;
    if (!isBlind) lose(false);
    return 0;
  };
}
