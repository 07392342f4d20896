import type { Clock } from "../../../../groundstation/base/clock.ts";
import {
  type CompiledBundle,
  compile,
  Sandbox,
  type SandboxHost,
} from "../../../../groundstation/robots/espruino/sandbox.ts";

/** Breaks ties last in, first out, which a sandbox must not mind. */
class VirtualClock implements Clock {
  private time = 0;
  private readonly events: { time: number; run: () => void }[] = [];

  now(): number {
    return this.time;
  }

  at(time: number, run: () => void): void {
    this.events.unshift({ time, run });
    this.events.sort((first, second) => first.time - second.time);
  }

  runUntil(end: number): void {
    while (this.events[0]?.time <= end) {
      const [{ time, run }] = this.events.splice(0, 1);
      this.time = Math.max(this.time, time);
      run();
    }
    this.time = end;
  }
}

/** A sandbox on a virtual clock, and what it prints and throws. */
export class Rig {
  readonly clock = new VirtualClock();
  readonly lines: string[] = [];
  /** When each line was printed. */
  readonly times: number[] = [];
  readonly errors: string[] = [];
  readonly sandbox: Sandbox;

  constructor(code: string | CompiledBundle, host: Partial<SandboxHost> = {}) {
    this.sandbox = new Sandbox(typeof code === "string" ? compile(code) : code, {
      clock: this.clock,
      storage: {},
      connect: () => {
        throw new Error("no network");
      },
      print: (line) => {
        this.lines.push(line);
        this.times.push(this.clock.now());
      },
      crash: (error) => this.errors.push(String(error)),
      ...host,
    });
  }

  runUntil(end: number): this {
    this.clock.runUntil(end);
    return this;
  }
}
