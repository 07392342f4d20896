import { Control } from "../../../planner-core/messages.ts";

const HALTS = [
  [Control.Stop, Control.Release],
  [Control.Pause, Control.Resume],
] as const;

/** Near 2⁵³ adding 1 changes nothing, and the next stop would be lost. */
const isSane = (numbers: ArrayLike<number>): boolean => Array.from(numbers).every((number) => number < 1e15);

/**
 * The fleet's standing orders. Every number only grows, so any two copies can be merged, and a stop stands until a
 * release names its number. A stop's or a pause's number is the time in milliseconds, which puts it above the releases
 * of earlier stations even where they have been forgotten.
 */
export class Orders {
  readonly numbers = new Float64Array(Control.Size);

  get isStopped(): boolean {
    return this.numbers[Control.Stop] > this.numbers[Control.Release];
  }

  get isPaused(): boolean {
    return this.numbers[Control.Pause] > this.numbers[Control.Resume];
  }

  get cancelled(): number {
    return this.numbers[Control.Cancel];
  }

  /** It pauses too, so that a release alone sets nothing in motion. */
  stop(seconds: number): void {
    this.halt(Control.Stop, Control.Release, seconds);
    this.pause(seconds);
  }

  release(): void {
    this.raise(Control.Release, this.numbers[Control.Stop]);
  }

  pause(seconds: number): void {
    this.halt(Control.Pause, Control.Resume, seconds);
  }

  resume(): void {
    this.raise(Control.Resume, this.numbers[Control.Pause]);
  }

  cancel(mission: number): void {
    this.raise(Control.Cancel, mission);
  }

  /** Takes in another station's orders. */
  merge(numbers: ArrayLike<number>): void {
    if (!isSane(numbers)) return;
    for (let at = 0; at < Control.Size; at++) this.raise(at, numbers[at]);
  }

  /** Takes in what a robot obeys. That may halt the fleet, but never lets it go. */
  adopt(obeyed: Float64Array): void {
    if (!isSane(obeyed)) return;
    for (const [halt, go] of HALTS) {
      if (obeyed[halt] > obeyed[go]) this.raise(halt, obeyed[halt]);
      // A robot that has heard a later release, from a station whose clock was ahead, would not heed this halt.
      else if (this.numbers[halt] > this.numbers[go]) this.raise(halt, obeyed[go] + 1);
    }
  }

  isObeyedBy(obeyed: Float64Array | undefined): boolean {
    return obeyed !== undefined && this.numbers.every((number, at) => obeyed[at] >= number);
  }

  private halt(halt: Control, go: Control, seconds: number): void {
    this.raise(halt, Math.max(Math.floor(seconds * 1000), this.numbers[go] + 1));
  }

  private raise(at: Control, number: number): void {
    if (number > this.numbers[at]) this.numbers[at] = number;
  }
}
