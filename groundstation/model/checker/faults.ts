import type { Fault } from "../plan/checked.ts";
import type { Position } from "./geometry.ts";

/** In metres, seconds or radians; relative, for a limit. */
export const TOLERANCE = 1e-6;

/** By kind, so that a flood of one kind hides no other. */
const MOST_OF_A_KIND = 10;

export class FaultList {
  readonly faults: Fault[] = [];

  add(kind: Fault["kind"], message: string): void {
    const known = this.faults.filter((fault) => fault.kind === kind).length;
    if (known < MOST_OF_A_KIND) this.faults.push({ kind, message });
  }
}

/** Seven digits, enough to show a value that is only just over its limit. */
export function figure(value: number): string {
  return String(Number(value.toPrecision(7)));
}

export function place({ x, y }: Position): string {
  return `(${Number(x.toFixed(6))}, ${Number(y.toFixed(6))})`;
}

export function timeAndPlace(time: number, position: Position): string {
  return `at t = ${time.toFixed(3)} s, at ${place(position)}`;
}
