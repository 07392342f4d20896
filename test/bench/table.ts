import type { Section } from "./sections.ts";
import { type SectionResult, show, termsOf, verdictOf } from "./verdict.ts";

/** Sections run one at a time. */
let running: SectionResult | undefined;

function current(): SectionResult {
  if (!running) throw new Error("a row needs a running section");
  return running;
}

/** Prints a section, and gathers its figures. If it throws, that is part of the result. */
export async function runSection(
  name: string,
  { title, lacks, run }: Section,
  known: SectionResult["known"] = {},
): Promise<SectionResult> {
  const result: SectionResult = { name, known, figures: [], skippedFigures: [] };
  console.log(`\n${title}`);
  if (lacks) {
    console.log(`  SKIPPED: ${lacks}`);
    return { ...result, skipped: lacks };
  }
  running = result;
  try {
    await run();
    return result;
  } catch (error) {
    console.error("  FAILED:", error);
    return { ...result, error: String(error).split("\n")[0] };
  } finally {
    running = undefined;
  }
}

/** Prints one figure. `id` is its name in the summary and in known-misses.ts, and holds nothing that varies between runs. */
export function row(name: string, value: number): void;
export function row(name: string, value: number, limit: number | undefined, id: string): void;
export function row(name: string, value: number, limit?: number, id = name.trim()): void {
  const { figures, known } = current();
  figures.push({ id, value, limit });
  const verdict = verdictOf({ value, limit }, known[id]);
  const remark = verdict ? `  ${verdict} (${termsOf(limit, known[id])})` : "";
  console.log(`  ${name.padEnd(78)} ${show(value).padStart(8)}${remark}`);
}

/** Stands for a row that cannot be measured here, so that its known miss is not taken for a stale one. */
export function skipRow(id: string, reason: string): void {
  current().skippedFigures.push({ id, reason });
}

export const mean = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

export const median = (values: number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;
