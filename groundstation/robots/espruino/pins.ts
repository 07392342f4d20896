import type { Cpu, EventSource, Task } from "./cpu.ts";
import type { SandboxHost } from "./host.ts";

interface Watch {
  pin: number;
  /** 1 for rising edges, -1 for falling ones, 0 for both. */
  edge: number;
  repeat: boolean;
  /** Of the last edge, even one of the kind that is not watched. */
  lastTime?: number;
  run(event: object): void;
}

interface WatchOptions {
  repeat?: boolean;
  edge?: string | number;
}

const EDGES: Record<string, number> = { rising: 1, falling: -1, both: 0, 1: 1, "-1": -1, 0: 0 };
const PIN_COUNTS: Record<string, number> = { ESP32: 40, ESP32_IDF4: 40, ESP32S3_IDF4: 49, ESP32C3_IDF4: 22 };
const MODES = ["input", "input_pullup", "input_pulldown", "output", "opendrain", "analog", "auto"];
const STANDARD_FREQUENCY = 5000;
const PWM_STEPS = 1024;

/**
 * The pins of Espruino's ESP32 port, written from its source and not from fleet/chips.ts, so that each checks the
 * other. Where Espruino prints a complaint and goes on, or does the wrong thing silently, this throws.
 */
export class SandboxPins implements EventSource {
  private readonly watches = new Map<number, Watch>();
  private readonly events: Task[] = [];
  private readonly isC3: boolean;
  private lastId = 0;

  /** `channels` are the pins that have taken a PWM channel, at 5 kHz and otherwise. Only a reboot frees them. */
  constructor(
    private readonly cpu: Cpu,
    private readonly host: SandboxHost,
    private readonly getTime: (clockTime: number) => number,
    private readonly channels: [Set<number>, Set<number>],
  ) {
    this.isC3 = host.board === "ESP32C3_IDF4";
    for (const pin of this.pulledUp()) host.pins?.write(pin, 1);
    host.pins?.listen((pin, isHigh, time) => this.hear(pin, isHigh, time));
  }

  readonly globals = {
    pinMode: (pin: number, mode: string): void => {
      this.checkDigital(pin);
      if (!MODES.includes(mode)) throw new Error(`Unknown pin mode "${mode}"`);
    },
    digitalRead: (pin: number): number => Number(this.host.pins?.read(this.checkDigital(pin)) ?? 0),
    digitalWrite: (pin: number, value: unknown): void =>
      this.write(this.checkDigital(pin), Math.trunc(Number(value)) ? 1 : 0),
    analogWrite: (pin: number, value: number, options?: { freq?: number }): void => {
      if (this.check(pin) === 25 || pin === 26) throw new Error(`analogWrite on pin ${pin} goes to the DAC`);
      if (Number.isNaN(Number(value))) throw new Error("analogWrite of NaN");
      const isStandard = !options?.freq || options.freq === STANDARD_FREQUENCY;
      const taken = this.channels[isStandard ? 0 : 1];
      if (!taken.has(pin) && taken.size >= (isStandard ? 5 : this.isC3 ? 1 : 3)) throw new Error("no free PWM channel");
      taken.add(pin);
      this.write(pin, Math.floor(Math.min(Math.max(value, 0), 1) * PWM_STEPS) / PWM_STEPS);
    },
    setWatch: (run: Watch["run"], pin: number, options: WatchOptions | boolean = {}): number => {
      this.check(pin);
      if (this.isC3 ? pin === 18 || pin === 19 : (pin >= 6 && pin <= 12) || pin >= 40) {
        throw new Error(`pin ${pin} cannot be watched`);
      }
      const { repeat = false, edge = 0 } = typeof options === "object" ? options : { repeat: options };
      if (!Object.hasOwn(EDGES, edge)) throw new Error(`no edge "${edge}"`);
      this.watches.set(++this.lastId, { pin, edge: EDGES[edge], repeat, run });
      return this.lastId;
    },
    clearWatch: (id?: number): void => void (id === undefined ? this.watches.clear() : this.watches.delete(id)),
  };

  nextTime(): number {
    return this.events.length > 0 ? -Infinity : Infinity;
  }

  take(_time: number, pass: Task[]): void {
    if (this.events.length > 0) pass.push(...this.events.splice(0));
  }

  private pulledUp(): number[] {
    if (!PIN_COUNTS[this.host.board ?? ""]) return [];
    return this.isC3 ? [0] : [0, 12, 13, 14, 15, 18, 19, 21, 22, 25, 26, 27, 34, 35, 36, 37, 38, 39];
  }

  private check(pin: number): number {
    if (!(Number.isInteger(pin) && pin >= 0 && pin < PIN_COUNTS[this.host.board ?? ""])) throw new Error("Invalid pin");
    return pin;
  }

  private checkDigital(pin: number): number {
    if (this.check(pin) >= 40) throw new Error(`Unknown pin: ${pin}`);
    return pin;
  }

  private write(pin: number, level: number): void {
    this.cpu.effect(() => this.host.pins?.write(pin, level));
  }

  private hear(pin: number, state: boolean, time: number): void {
    for (const [id, watch] of this.watches) {
      if (watch.pin !== pin) continue;
      const event = { state, pin, time: this.getTime(time), lastTime: watch.lastTime };
      watch.lastTime = event.time;
      if (watch.edge === (state ? -1 : 1)) continue;
      if (!watch.repeat) this.watches.delete(id);
      this.events.push(() => watch.run(event));
    }
    this.cpu.wake();
  }
}
