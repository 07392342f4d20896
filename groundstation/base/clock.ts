/** Virtual or real time, in seconds. */
export interface Clock {
  now(): number;
  /** Calls `run` later, never from within this call. */
  at(time: number, run: () => void): void;
}

/** Seconds between looks. */
const POLL = 0.05;

export const sleep = (clock: Clock, seconds: number): Promise<void> =>
  new Promise((resume) => clock.at(clock.now() + seconds, resume));

/** Tells whether the condition came true within so many seconds. */
export function until(clock: Clock, seconds: number, isTrue: () => boolean): Promise<boolean> {
  const end = clock.now() + seconds;
  return new Promise((resume) => {
    const look = (): void => {
      if (isTrue()) resume(true);
      else if (clock.now() >= end) resume(false);
      else clock.at(clock.now() + POLL, look);
    };
    look();
  });
}

/** Unix time that never jumps while the process lives. Its timers keep no process alive. */
export const systemClock: Clock = {
  now: () => (performance.timeOrigin + performance.now()) / 1000,
  at: (time, run) => void setTimeout(run, Math.max(0, time - systemClock.now()) * 1000).unref(),
};
