import type { Cpu, EventSource, Task } from "./cpu.ts";

const SHORTEST_DELAY_MS = 0.1;

type Callback = (...values: unknown[]) => void;

interface Timer {
  id: number;
  due: number;
  /** In seconds; undefined for a timeout. */
  period?: number;
  run: Task;
}

/** Espruino's timers. Unlike Node's, a late interval keeps its rhythm and makes up every call that it missed. */
export class Timers implements EventSource {
  private timers: Timer[] = [];
  private lastId = 0;

  constructor(private readonly cpu: Cpu) {}

  readonly setTimeout = (callback: Callback, delay?: number, ...values: unknown[]): number =>
    this.add(callback, delay, values, false);

  readonly setInterval = (callback: Callback, delay?: number, ...values: unknown[]): number =>
    this.add(callback, delay, values, true);

  /** Clears either kind of timer, and all of them if it is given no argument. */
  readonly clear = (...ids: unknown[]): void => {
    if (ids.length > 0 && ids[0] === undefined) throw new Error("clearTimeout(undefined) not allowed");
    this.timers = ids.length === 0 ? [] : this.timers.filter(({ id }) => id !== ids[0]);
  };

  nextTime(): number {
    let first = Infinity;
    for (const { due } of this.timers) if (due < first) first = due;
    return first;
  }

  /** Timers that are due together run in the order of their making, not of their times. */
  take(time: number, pass: Task[]): void {
    for (const timer of this.timers) if (timer.due <= time) pass.push(() => this.fire(timer));
  }

  private add(callback: Callback, delay: number | undefined, values: unknown[], repeats: boolean): number {
    if (typeof callback !== "function") throw new Error("Function or String not supplied!");
    const seconds = Math.max(Number(delay) || 0, SHORTEST_DELAY_MS) / 1000;
    const id = ++this.lastId;
    const period = repeats ? seconds : undefined;
    this.timers.push({ id, due: this.cpu.time() + seconds, period, run: () => callback(...values) });
    return id;
  }

  private fire(timer: Timer): void {
    if (!this.timers.includes(timer)) return;
    if (timer.period === undefined) this.clear(timer.id);
    else timer.due += timer.period;
    timer.run();
  }
}
