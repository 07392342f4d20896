/** The user's file or flag is wrong. The message names the file, the key or robot, and the cause. Exit code 2. */
export class InputError extends Error {}

/** The input is sound, but there is no plan or the mission failed. Exit code 1. */
export class MissionError extends Error {}

const MOST_LISTED = 8;

/** A list for a message: the first few, and how many more there are. */
export function listSome(items: readonly string[]): string {
  const more = items.length > MOST_LISTED ? ` and ${items.length - MOST_LISTED} more` : "";
  return items.slice(0, MOST_LISTED).join(", ") + more;
}

export const centimetres = (metres: number): string => `${(metres * 100).toFixed(1)} cm`;

/** To the millimetre. */
export const showPoint = (point: readonly number[]): string =>
  `(${point.map((value) => Number(value.toFixed(3))).join(", ")})`;

export const warn = (message: string): void => console.error(`warning: ${message}`);
