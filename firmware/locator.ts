import { Fix } from "../planner-core/messages.ts";
import { restart } from "./banks.ts";
import { reckonBlindly } from "./blind.ts";
import type { Board } from "./board.ts";
import { watchClock } from "./clock-watch.ts";
import type { Estimate } from "./estimate.ts";
import { createFilter } from "./filter.ts";
import type { Link } from "./link.ts";
import { followEncoders } from "./odometry.ts";
import { createReckoner, type Recalled, type Reckoner, Tick } from "./reckoning.ts";
import { every } from "./timers.ts";
import { createTrackerClock } from "./tracker-clock.ts";

/**
 * Where the robot is now, and how well it knows that: its reckoning, corrected by fixes and encoders.
 * @internal
 */
export interface Locator extends Reckoner, Estimate {
  /** When the newest picture that it believed was taken, on the robot's clock. */
  seenAt: number;
  /** Takes a fix. The quickest one is taken to spend half of the link's round trip on its way. */
  hear(fix: ArrayLike<number>, link: Pick<Link, "roundTrip" | "isQuick">): void;
  /** For a blind robot: it has been put here. */
  place(x: number, y: number, heading: number): void;
  /** For a blind robot: looks at its encoders. If it knows its place, and `isFix`, it then takes the reckoning as seen. */
  reckon(isFix: boolean): void;
}

const enum Encoders {
  /** Between looks at them, beside a camera. */
  Milliseconds = 640,
}

const enum Backlog {
  /** A fix that is this old may be the first of several that a stalled link delivers at once. It waits so long for the next. */
  Seconds = 0.55,
  Milliseconds = 30,
}

/** `onNews` follows each fix that was of use, good or bad. `onLost` is called when its clock has jumped, with the motors cut. */
export function createLocator(board: Board, onNews: () => void, onLost: () => void): Locator {
  /** The seconds by which its clock may have jumped, and until when that holds. */
  let jump = 0;
  let suspectUntil = -Infinity;
  /** When the picture of the fix that waits to be weighed was taken. */
  let then = NaN;
  let ownTime: ReturnType<typeof createTrackerClock>;

  const matchClocks = (): void => {
    "seldom";
    self.seenAt = -Infinity;
    then = NaN;
    ownTime = createTrackerClock((seconds) => (self.doubt = seconds));
  };

  const onLate = watchClock(
    !!board.blind,
    (seconds, time) => {
      jump = seconds;
      suspectUntil = time + 1.3 * Tick.Seconds;
    },
    (isBack) => {
      self.hand(undefined);
      matchClocks();
      // Every timeout of the program is wrong once the clock has gone back.
      if (isBack) restart();
      else onLost();
    },
  );
  const self = createReckoner(board, onLate) as Locator;
  const filter = createFilter(self, board);
  self.jump = 0;
  matchClocks();

  if (board.blind) {
    reckonBlindly(self, board, onNews);
    return self;
  }
  if (board.encoders) every(Encoders.Milliseconds, followEncoders(self, board, undefined));

  /** Whether an old fix has come since the last look, and so a newer one may be right behind it. */
  let isCatchingUp = false;
  let recalled: Recalled;
  const weigh = (): void => {
    if (isCatchingUp) {
      isCatchingUp = false;
      setTimeout(weigh, Backlog.Milliseconds);
      return;
    }
    filter.weigh.apply(undefined, recalled);
    if (then > -Infinity) {
      if (filter.fix) self.seenAt = then;
      self.jump = getTime() < suspectUntil ? jump : 0;
      if (self.seenAt > -Infinity) onNews();
    }
    filter.fix = undefined;
  };
  self.hear = (fix, link) => {
    const time = ownTime(fix[Fix.Sent], link) - fix[Fix.Age] - link.roundTrip / 2;
    if (!(time > self.seenAt || self.seenAt === -Infinity)) return;
    // While it matches its clock it stands, so a picture of any time shows where.
    const reckoned = self.recall(time > -Infinity ? time : getTime());
    if (!reckoned) return;
    isCatchingUp = getTime() - time > Backlog.Seconds;
    // In an event of its own, to keep this one short. Of several that come at once, the newest is enough.
    if (!filter.fix) setTimeout(weigh, 0);
    filter.fix = fix;
    recalled = reckoned;
    then = time;
  };
  return self;
}
