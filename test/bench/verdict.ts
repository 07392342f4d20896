// Tells a known miss from a regression.

export interface KnownMiss {
  measured: number;
  /** The share of that by which another run may be worse. */
  tolerance: number;
}

/** Less is better. A figure that has a limit has an id too, which is unique in its section. */
export interface Figure {
  id: string;
  value: number;
  limit?: number;
}

/** A listed figure that is within its limit is "now within". */
export type Verdict = "within" | "now within" | "known miss" | "REGRESSION";

/** What became of one section. */
export interface SectionResult {
  name: string;
  known: Record<string, KnownMiss | undefined>;
  figures: Figure[];
  /** The figures that it cannot measure here. */
  skippedFigures: { id: string; reason: string }[];
  /** Why it did not run, or did not finish. */
  skipped?: string;
  error?: string;
}

export const show = (value: number): string => value.toFixed(Number.isInteger(value) || Math.abs(value) >= 100 ? 0 : 3);

const worstAllowed = ({ measured, tolerance }: KnownMiss): number => measured + tolerance * Math.abs(measured);

/** A figure without a limit has no verdict, as long as it is a number. */
export function verdictOf({ value, limit }: Omit<Figure, "id">, known?: KnownMiss): Verdict | undefined {
  if (limit === undefined) return Number.isNaN(value) ? "REGRESSION" : undefined;
  // The worst of no runs at all is -Infinity.
  if (!Number.isFinite(value) || Number.isNaN(limit)) return "REGRESSION";
  if (value <= limit) return known ? "now within" : "within";
  return known && value <= worstAllowed(known) ? "known miss" : "REGRESSION";
}

/** What a figure is held to, in words. */
export function termsOf(limit?: number, known?: KnownMiss): string {
  if (limit === undefined) return "no limit";
  const recorded = known ? `, recorded ${show(known.measured)}, at most ${show(worstAllowed(known))}` : "";
  return `limit ${show(limit)}${recorded}`;
}

function errorsOf({ known, figures, skippedFigures, skipped, error }: SectionResult): string[] {
  if (skipped !== undefined) return [];
  if (error !== undefined) return [error];
  const ids = [...figures.filter(({ limit }) => limit !== undefined), ...skippedFigures].map(({ id }) => id);
  const repeated = new Set(ids.filter((id, at) => ids.indexOf(id) < at));
  const unmatched = Object.keys(known).filter((id) => !ids.includes(id));
  return [
    ...[...repeated].map((id) => `several rows have the id "${id}"`),
    ...unmatched.map((id) => `the known miss "${id}" matches no row with a limit`),
  ];
}

export function summarise(results: SectionResult[]): { lines: string[]; hasFailed: boolean } {
  const gather = (linesOf: (result: SectionResult) => string[]): string[] =>
    results.flatMap((result) => linesOf(result).map((line) => `  ${result.name}: ${line}`));
  const judged = (verdict: Verdict): string[] =>
    gather(({ figures, known }) =>
      figures
        .filter((figure) => verdictOf(figure, known[figure.id]) === verdict)
        .map(({ id, value, limit }) => `"${id}" is ${show(value)} (${termsOf(limit, known[id])})`),
    );
  const [regressions, errors] = [judged("REGRESSION"), gather(errorsOf)];
  const groups = {
    "Within this time, though listed in known-misses.ts": judged("now within"),
    "Known misses": judged("known miss"),
    "Skipped sections": gather(({ skipped }) => (skipped === undefined ? [] : [skipped])),
    "Skipped figures": gather(({ skippedFigures }) => skippedFigures.map(({ id, reason }) => `"${id}" ${reason}`)),
    Regressions: regressions,
    Errors: errors,
  };
  const hasFailed = regressions.length + errors.length > 0;
  const lines = [
    `Within their limits: ${judged("within").length}`,
    ...Object.entries(groups).flatMap(([title, group]) => [`${title}: ${group.length}`, ...group]),
    hasFailed ? "FAILED" : "Passed",
  ];
  return { lines, hasFailed };
}
