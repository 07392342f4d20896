import { createHash } from "node:crypto";
import { Random } from "../../base/random.ts";
import { binaryTools } from "./binary.ts";
import { staticMembers } from "./built-ins.ts";
import { Cpu } from "./cpu.ts";
import type { SandboxHost } from "./host.ts";
import { makeRequire } from "./modules.ts";
import { NetModule } from "./net-module.ts";
import { SandboxPins } from "./pins.ts";
import type { CompiledBundle } from "./program.ts";
import { Timers } from "./timers.ts";
import { Watchdog } from "./watchdog.ts";
import { Wifi } from "./wifi.ts";

export { LOOPS_PER_SECOND } from "./costs.ts";
export type { SandboxHost, TcpEvents, TcpSocket } from "./host.ts";
export { type CompiledBundle, compile } from "./program.ts";

/** Memory is not modelled: only the real interpreter can measure it. */
const MEMORY = 4095;
const VERSION = "2v29";
/** Seconds from a reset to the first line of JavaScript. An estimate: Espruino's own pause is 0.2 of them. */
const REBOOT_TIME = 0.7;
/** The register with the cause of the last reset, by build; and two of its values. */
const RESET_REGISTERS: Record<string, number> = {
  ESP32: 0x3ff48034,
  ESP32_IDF4: 0x3ff48034,
  ESP32S3_IDF4: 0x60008038,
  ESP32C3_IDF4: 0x60008038,
};
const [POWER_ON, SOFTWARE_RESET] = [0x3001, 0x300c];
const USB_CONSOLES = ["ESP32S3_IDF4", "ESP32C3_IDF4"];
/** Here a pin is just its number. */
const PIN_NAMES = Object.fromEntries(Array.from({ length: 49 }, (_, pin) => [`D${pin}`, pin]));

/** A stand-in for one board, as slow as an ESP32. It boots on the clock's next turn. */
export class Sandbox {
  /** Seconds that are added to `getTime()`. As with `setTime`, the timers are not moved. */
  clockError = 0;
  private cpu!: Cpu;
  private network!: NetModule;
  private readonly watchdog: Watchdog;
  private resetCause = POWER_ON;
  private isOn = true;
  private earlierLoops = 0;
  private channels: [Set<number>, Set<number>] = [new Set(), new Set()];

  constructor(
    private readonly program: CompiledBundle,
    private readonly host: SandboxHost,
  ) {
    this.watchdog = new Watchdog(
      host.clock,
      () => this.cpu,
      () => this.reboot(),
    );
    this.boot((host.uptime ?? 0) - host.clock.now());
  }

  /** The work done so far, in loops. */
  get loops(): number {
    return this.earlierLoops + this.cpu.loops;
  }

  /** Cuts the power: nothing more runs or is printed, and the wires are closed. */
  stop(): void {
    this.isOn = false;
    this.watchdog.turnOff();
    this.endProgram();
  }

  /** The interpreter hangs, and its pins stay as they are. Only the watchdog ends that. */
  freeze(): void {
    this.cpu.block();
  }

  private endProgram(): void {
    this.cpu.stop();
    this.network.hangUp();
  }

  /** PWM runs on through this, and the pins keep their levels. */
  private reboot(): void {
    const { clock } = this.host;
    this.watchdog.turnOff();
    this.endProgram();
    this.resetCause = SOFTWARE_RESET;
    this.channels = [new Set(), new Set()];
    clock.at(clock.now() + REBOOT_TIME, () => this.isOn && this.boot(-clock.now()));
  }

  /** `skew` is what the board's clock is ahead of the host's. */
  private boot(skew: number): void {
    const { program, host } = this;
    const { board = "LINUX" } = host;
    const cpu = new Cpu(program, host);
    const timers = new Timers(cpu);
    const pins = new SandboxPins(cpu, host, (time) => time + skew + this.clockError, this.channels);
    const wifi = new Wifi(cpu, host);
    const network = new NetModule(cpu, program, host, () => !host.radio || wifi.isUp());
    this.earlierLoops += this.cpu?.loops ?? 0;
    this.cpu = cpu;
    this.network = network;
    cpu.sources.push(...(board === "LINUX" ? [timers, network] : [pins, timers, network, wifi]));

    const getTime = (): number => cpu.time() + skew + this.clockError;
    const print = (...values: unknown[]): void => {
      // Printing to a USB console with no cable has locked a chip up.
      if (USB_CONSOLES.includes(board) && !host.isListening) this.freeze();
      for (const line of values.map(String).join(" ").split("\n")) cpu.effect(() => host.print(line));
    };
    const onKill: (() => void)[] = [];
    // Both start the same program again, as the sandbox does not run code from Storage.
    const restart = (isReboot: boolean): void => {
      if (!isReboot) for (const listener of onKill.splice(0)) listener();
      cpu.halt();
      cpu.afterwards(() => {
        if (isReboot) return this.reboot();
        this.endProgram();
        this.boot(skew);
      });
    };
    const globals = {
      ...pins.globals,
      ...PIN_NAMES,
      getTime,
      print,
      atob: (text: string) => Buffer.from(text, "base64").toString("latin1"),
      peek32: (address: number) => {
        if (address !== RESET_REGISTERS[board]) throw new Error(`no register at ${address}`);
        return this.resetCause;
      },
      load: () => restart(false),
      setTimeout: timers.setTimeout,
      setInterval: timers.setInterval,
      clearTimeout: timers.clear,
      clearInterval: timers.clear,
      global: { listening: host.isListening },
      console: { log: print },
      Date: { now: () => getTime() * 1000 },
      E: {
        ...binaryTools(program),
        on: (event: string, listener: () => void) => void (event === "kill" && onKill.push(listener)),
        reboot: () => restart(true),
        enableWatchdog: (seconds: number, isAutomatic?: boolean) => {
          if (board === "ESP32_IDF4") throw new Error("this build's watchdog also resets a chip that is merely busy");
          this.watchdog.enable(seconds, isAutomatic);
        },
        kickWatchdog: this.watchdog.kick,
      },
      Math: seededMath(program.realm.Math, JSON.stringify([host.storage, host.uptime])),
      process: {
        env: { BOARD: board, VERSION },
        memory: () => ({ free: host.memory ?? MEMORY, usage: 0, total: host.memory ?? MEMORY }),
        on: (event: string, listener: (error: unknown) => void) => {
          if (event === "uncaughtException") cpu.onUncaught = listener;
        },
      },
      require: makeRequire(program, host.storage, network, {
        ...(board !== "LINUX" && { Wifi: wifi.module }),
        ...(board !== "ESP32C3_IDF4" && { TelnetServer: wifi.telnet }),
      }),
      quit: () => {
        cpu.halt();
        cpu.afterwards(() => network.hangUp());
      },
    };
    cpu.start(() => program.boot(globals));
  }
}

/** Robots with different settings draw different numbers, and the same ones in every run. */
function seededMath(math: Math, seed: string): object {
  const numbers = new Random(createHash("sha256").update(seed).digest().readUInt32LE());
  const random = (): number => numbers.next();
  return { ...Object.fromEntries(staticMembers.Math.map((name) => [name, Reflect.get(math, name)])), random };
}
