// Readers of the flags' values, for commander.
import { InvalidArgumentError } from "commander";
import { FAULT_LIMITS } from "../../simulation/simulator/fault-kinds.ts";
import type { Faults } from "../../simulation/simulator/faults.ts";

function numberBetween(text: string, low: number, high: number, name = "It"): number {
  const value = /^[\d.eE+-]+$/.test(text.trim()) ? Number(text) : Number.NaN;
  if (!(value >= low && value <= high))
    throw new InvalidArgumentError(`${name} must be a number from ${low} to ${high}.`);
  return value;
}

export const readStep = (text: string): number => numberBetween(text, 0.000001, 3600);

/** Seconds, where `--exact` has no `--budget`. */
export const EXACT_BUDGET = 30;

export const readBudget = (text: string): number => numberBetween(text, 0, 1e6);

/** The penalty method's, where `--k` gives none. */
export const USUAL_K = 20;

export const readWhole =
  (low: number, high: number) =>
  (text: string): number => {
    const value = numberBetween(text, low, high);
    if (!Number.isInteger(value)) throw new InvalidArgumentError("It must be a whole number.");
    return value;
  };

export const readSeed = readWhole(0, Number.MAX_SAFE_INTEGER);

export function readFaults(text: string): Faults {
  const given = new Map<string, number>();
  for (const part of text.split(",")) {
    const [, name = part, value = ""] = /^\s*(\w+)\s*=(.*)$/.exec(part) ?? [];
    const limit = FAULT_LIMITS.get(name);
    if (limit === undefined) {
      throw new InvalidArgumentError(`"${name}" is not a fault; write them like loss=0.3,delay=0.5,stall=0.2.`);
    }
    if (given.has(name)) throw new InvalidArgumentError(`${name} is given twice.`);
    given.set(name, numberBetween(value, 0, limit, name));
  }
  return { loss: 0, delay: 0, stall: 0, ...Object.fromEntries(given) };
}

export const readNumber = (text: string): number => numberBetween(text, -1e6, 1e6);

export const readPort = readWhole(0, 65535);

/** Metres, of a marker. */
export const readSide = (text: string): number => numberBetween(text, 0.01, 1, "In metres, it");
