import type { Clock } from "../../base/clock.ts";
import type { Cpu } from "./cpu.ts";

/** The ESP32's task watchdog. It outlives `load()`, and nothing but a reboot turns it off. */
export class Watchdog {
  private seconds = Infinity;
  /** Whether each turn of the event loop kicks it. */
  private isAutomatic = false;
  private kickedAt = 0;
  private nextLook = Infinity;

  constructor(
    private readonly clock: Clock,
    private readonly cpu: () => Cpu,
    private readonly bite: () => void,
  ) {}

  readonly enable = (seconds: number, isAutomatic = true): void => {
    const time = this.cpu().time();
    if (time > this.deadline()) return;
    [this.seconds, this.isAutomatic, this.kickedAt] = [Math.round(seconds), isAutomatic, time];
    this.lookAt(this.deadline());
  };

  /** A callback runs ahead of the clock, so its kick may be one that the chip would not have lived to see. */
  readonly kick = (): void => {
    const time = this.cpu().time();
    if (time <= this.deadline()) this.kickedAt = time;
  };

  turnOff(): void {
    this.seconds = this.nextLook = Infinity;
  }

  private deadline(): number {
    return Math.max(this.kickedAt, this.isAutomatic ? this.cpu().lastTurn() : -Infinity) + this.seconds;
  }

  private lookAt(time: number): void {
    this.nextLook = time;
    this.clock.at(time, () => {
      if (this.nextLook !== time) return;
      if (this.deadline() > time) this.lookAt(this.deadline());
      else this.bite();
    });
  }
}
