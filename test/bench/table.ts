const show = (value: number): string =>
  Number.isInteger(value) || Math.abs(value) >= 100 ? value.toFixed(0) : value.toFixed(3);

/** Prints one figure. One that is over its limit fails the benchmark. */
export function row(name: string, value: number, limit?: number): void {
  const isOver = limit !== undefined && !(value <= limit);
  const verdict = limit === undefined ? "" : `  ${isOver ? "OVER" : "within"} ${show(limit)}`;
  console.log(`  ${name.padEnd(78)} ${show(value).padStart(8)}${verdict}`);
  if (isOver) process.exitCode = 1;
}

export const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];
