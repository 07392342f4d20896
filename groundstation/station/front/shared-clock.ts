// A process takes its `systemClock` from the wall clock as it starts, and that may be set between two starts.
import { type Clock, systemClock } from "../../base/clock.ts";

/** Seconds on the machine's monotonic clock, which is the same in all processes. */
const machineTime = (): number => Number(process.hrtime.bigint()) / 1e9;

/** Seconds by which this process's `systemClock` is ahead of the machine's. */
export const clockOffset = (): number => systemClock.now() - machineTime();

/** The `systemClock` of the process with that offset. */
export function clockWith(offset: number): Clock {
  const now = (): number => machineTime() + offset;
  return { now, at: (time, run) => systemClock.at(systemClock.now() + time - now(), run) };
}
