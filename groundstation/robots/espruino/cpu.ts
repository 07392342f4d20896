import { costs, LOOPS_PER_SECOND, TICKS_PER_LOOP } from "./costs.ts";
import type { SandboxHost } from "./host.ts";
import type { CompiledBundle } from "./program.ts";

export type Task = () => void;

export interface EventSource {
  /** When it next has something to run; Infinity if never. */
  nextTime(): number;
  /** Adds what it runs to a pass of the event loop that starts at this time. */
  take(time: number, pass: Task[]): void;
}

/**
 * One processor and its event loop. Node runs a callback at once, and the callback's ticks say how long the board is
 * busy with it. What the callback does to the world waits until the board would have got that far.
 */
export class Cpu {
  /** In the order in which Espruino's event loop visits them. */
  readonly sources: EventSource[] = [];
  loops = 0;
  onUncaught?: (error: unknown) => void;
  private readonly pass: Task[] = [];
  private readonly effects: Task[] = [];
  private readonly deferred: Task[] = [];
  private taskStart = 0;
  private busyUntil = -Infinity;
  private wakeTime = Infinity;
  private halted = false;
  private stopped = false;
  /** How many system calls hold it up, and since when something has. */
  private blocks = 0;
  private stuckSince = Infinity;

  constructor(
    private readonly program: CompiledBundle,
    private readonly host: SandboxHost,
  ) {}

  /** The clock's time at the point that the running callback has reached. */
  time(): number {
    return this.taskStart + this.program.ticks() / (TICKS_PER_LOOP * LOOPS_PER_SECOND * (this.host.speed ?? 1));
  }

  /** Acts on the world when the clock gets to that point. */
  effect(act: Task): void {
    this.effects.push(act);
    // Taking the oldest keeps their order, however the clock breaks ties.
    this.host.clock.at(this.time(), this.takeEffect);
  }

  /** Acts on the world once the running callback has returned, which is when Espruino services its sockets. */
  afterwards(act: Task): void {
    this.deferred.push(act);
  }

  /** When the event loop last turned. */
  lastTurn(): number {
    const now = this.host.clock.now();
    return Math.min(this.stuckSince, now < this.busyUntil ? this.taskStart : now);
  }

  /** Runs no callback after this one, until the function that it gives is called. */
  block(): () => void {
    this.blocks++;
    this.stuckSince = Math.min(this.stuckSince, this.host.clock.now());
    return () => {
      if (--this.blocks === 0) this.stuckSince = Infinity;
      this.wake();
    };
  }

  start(boot: Task): void {
    this.pass.push(boot);
    this.wake();
  }

  /** To be called when a source has something new. */
  wake(): void {
    let next = this.pass.length > 0 ? -Infinity : Infinity;
    for (const source of this.sources) next = Math.min(next, source.nextTime());
    const time = Math.max(next, this.busyUntil, this.host.clock.now());
    if (this.halted || this.blocks > 0 || time >= this.wakeTime) return;
    this.wakeTime = time;
    this.host.clock.at(time, () => {
      if (this.wakeTime === time && !this.halted) this.step(Math.max(time, this.host.clock.now()));
    });
  }

  /** Runs no more callbacks, but lets what they have done take effect. */
  halt(): void {
    this.halted = true;
  }

  stop(): void {
    this.halted = true;
    this.stopped = true;
  }

  private readonly takeEffect = (): void => {
    if (!this.stopped) this.effects.shift()?.();
  };

  private step(time: number): void {
    this.wakeTime = Infinity;
    if (this.blocks > 0) return;
    if (this.pass.length === 0) for (const source of this.sources) source.take(time, this.pass);
    const task = this.pass.shift();
    if (task) this.run(task, time);
    this.wake();
  }

  private run(task: Task, time: number): void {
    this.taskStart = time;
    this.busyUntil = Infinity;
    this.program.resetTicks();
    this.program.charge(costs.event);
    try {
      task();
    } catch (error) {
      if (this.onUncaught) this.onUncaught(error);
      else this.effect(() => this.host.crash(error));
    }
    while (this.deferred.length > 0) this.effect(this.deferred.shift() as Task);
    this.busyUntil = this.time();
    this.loops += this.program.ticks() / TICKS_PER_LOOP;
  }
}
