import type { Clock } from "../../base/clock.ts";
import { EventQueue } from "./event-queue.ts";

/** A clock that can also be run, until `isOver` says so. */
export interface RunningClock extends Clock {
  run(isOver: () => boolean): Promise<void>;
}

/** Seconds after which the station's promises get a turn. */
const PROMISES_WAIT = 0.005;

/** Jumps from one callback to the next. */
export class VirtualClock implements RunningClock {
  private readonly events = new EventQueue();
  private time = 0;

  now(): number {
    return this.time;
  }

  at(time: number, run: () => void): void {
    this.events.add(Math.max(time, this.time), run);
  }

  async run(isOver: () => boolean): Promise<void> {
    while (this.runBriefly(isOver)) await undefined;
  }

  /** Tells whether there is more to do. */
  private runBriefly(isOver: () => boolean): boolean {
    const { events } = this;
    if (isOver() || events.next === Infinity) return false;
    const end = events.next + PROMISES_WAIT;
    do {
      this.time = events.next;
      events.runNext();
    } while (events.next <= end && !isOver());
    return true;
  }
}

/** Real time, to about a millisecond. Nothing is left pending once its run is over. */
export class RealClock implements RunningClock {
  private readonly events = new EventQueue();
  private readonly origin = performance.now();

  now(): number {
    return (performance.now() - this.origin) / 1000;
  }

  at(time: number, run: () => void): void {
    this.events.add(time, run);
  }

  async run(isOver: () => boolean): Promise<void> {
    while (!isOver()) {
      for (const now = this.now(); this.events.next <= now; ) this.events.runNext();
      await new Promise((resume) => setTimeout(resume, 1));
    }
  }
}
