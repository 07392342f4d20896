import { createHash } from "node:crypto";
import { Random } from "../random.ts";
import { binaryTools } from "./binary.ts";
import { staticMembers } from "./built-ins.ts";
import { Cpu } from "./cpu.ts";
import type { SandboxHost } from "./host.ts";
import { makeRequire } from "./modules.ts";
import { Network } from "./network.ts";
import type { Program } from "./program.ts";
import { Timers } from "./timers.ts";

export { LOOPS_PER_SECOND } from "./costs.ts";
export type { Clock, SandboxHost, Wire, WireEvents } from "./host.ts";
export { compile, type Program } from "./program.ts";

/** Memory is not modelled: only the real interpreter can measure it. */
const MEMORY = { free: 4095, usage: 0, total: 4095 };

/** A stand-in for one board, as slow as an ESP32. It boots on the clock's next turn. */
export class Sandbox {
  private readonly cpu: Cpu;
  private readonly network: Network;

  constructor(program: Program, host: SandboxHost) {
    const cpu = new Cpu(program, host);
    const timers = new Timers(cpu);
    this.cpu = cpu;
    this.network = new Network(cpu, program, host);
    cpu.sources.push(timers, this.network);

    const bootTime = host.clock.now();
    const getTime = (): number => (host.uptime ?? 0) + (cpu.time() - bootTime);
    const print = (...values: unknown[]): void => {
      for (const line of values.map(String).join(" ").split("\n")) cpu.effect(() => host.print(line));
    };
    const globals = {
      getTime,
      print,
      setTimeout: timers.setTimeout,
      setInterval: timers.setInterval,
      clearTimeout: timers.clear,
      clearInterval: timers.clear,
      console: { log: print },
      Date: { now: () => getTime() * 1000 },
      E: binaryTools(program),
      Math: seededMath(program.realm.Math, JSON.stringify([host.storage, host.uptime])),
      process: {
        memory: () => ({ ...MEMORY }),
        on: (event: string, listener: (error: unknown) => void) => {
          if (event === "uncaughtException") cpu.onUncaught = listener;
        },
      },
      require: makeRequire(program, host.storage, this.network),
      quit: () => {
        cpu.halt();
        cpu.afterwards(() => this.network.hangUp());
      },
    };
    cpu.start(() => program.boot(globals));
  }

  /** The work done so far, in loops. */
  get loops(): number {
    return this.cpu.loops;
  }

  /** Cuts the power: nothing more runs or is printed, and the wires are closed. */
  stop(): void {
    this.cpu.stop();
    this.network.hangUp();
  }
}

/** Robots with different settings draw different numbers, and the same ones in every run. */
function seededMath(math: Math, seed: string): object {
  const numbers = new Random(createHash("sha256").update(seed).digest().readUInt32LE());
  const random = (): number => numbers.next();
  return { ...Object.fromEntries(staticMembers.Math.map((name) => [name, Reflect.get(math, name)])), random };
}
