import type { Clock } from "../espruino/host.ts";
import { Heap } from "../heap.ts";

/** A clock that can also be run, until `isOver` says so. */
export interface RunningClock extends Clock {
  run(isOver: () => boolean): Promise<void>;
}

/** Callbacks in order of time, and of their coming where times are equal. */
class Agenda {
  private readonly heap = new Heap();
  private readonly byTime = new Map<number, (() => void)[]>();
  private readonly times: number[] = [];
  private readonly vacant: number[] = [];

  add(time: number, run: () => void): void {
    const sameTime = this.byTime.get(time);
    if (sameTime) sameTime.push(run);
    else {
      const slot = this.vacant.pop() ?? this.times.length;
      this.times[slot] = time;
      this.byTime.set(time, [run]);
      this.heap.push(slot, time);
    }
  }

  get next(): number {
    return this.heap.size > 0 ? this.times[this.heap.peek()] : Infinity;
  }

  runNext(): void {
    const slot = this.heap.pop();
    const time = this.times[slot];
    const due = this.byTime.get(time) ?? [];
    this.byTime.delete(time);
    this.vacant.push(slot);
    for (const run of due) run();
  }
}

/** Jumps from one callback to the next. */
export class VirtualClock implements RunningClock {
  private readonly agenda = new Agenda();
  private time = 0;

  now(): number {
    return this.time;
  }

  at(time: number, run: () => void): void {
    this.agenda.add(Math.max(time, this.time), run);
  }

  async run(isOver: () => boolean): Promise<void> {
    while (!isOver() && this.agenda.next < Infinity) {
      this.time = this.agenda.next;
      this.agenda.runNext();
      // The station's promises get their turn.
      await undefined;
    }
  }
}

/** Real time, to about a millisecond. Nothing is left pending once its run is over. */
export class RealClock implements RunningClock {
  private readonly agenda = new Agenda();
  private readonly origin = performance.now();

  now(): number {
    return (performance.now() - this.origin) / 1000;
  }

  at(time: number, run: () => void): void {
    this.agenda.add(time, run);
  }

  async run(isOver: () => boolean): Promise<void> {
    while (!isOver()) {
      for (const now = this.now(); this.agenda.next <= now; ) this.agenda.runNext();
      await new Promise((resume) => setTimeout(resume, 1));
    }
  }
}
