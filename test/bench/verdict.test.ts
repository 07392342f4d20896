import { expect, onTestFinished, test, vi } from "vitest";
import { row, runSection, skipRow } from "./table.ts";
import { summarise, verdictOf } from "./verdict.ts";

const KNOWN = { measured: 120, tolerance: 0.1 };

test.each([
  [100, 100, undefined, "within"],
  [101, 100, undefined, "REGRESSION"],
  [100, 100, KNOWN, "now within"],
  [101, 100, KNOWN, "known miss"],
  [132, 100, KNOWN, "known miss"],
  [133, 100, KNOWN, "REGRESSION"],
  [NaN, 100, KNOWN, "REGRESSION"],
  [-Infinity, 100, undefined, "REGRESSION"],
  [101, NaN, KNOWN, "REGRESSION"],
  [NaN, undefined, undefined, "REGRESSION"],
  [101, undefined, undefined, undefined],
])("%d against a limit of %s, listed as %j: %s", (value, limit, known, verdict) => {
  expect(verdictOf({ value, limit }, known)).toBe(verdict);
});

/** The summary of one section, in which "slow" is a known miss. */
async function summaryOf(run, lacks = undefined) {
  for (const method of ["log", "error"]) vi.spyOn(console, method).mockImplementation(() => {});
  onTestFinished(() => vi.restoreAllMocks());
  return summarise([await runSection("demo", { title: "Demo", lacks, run }, { slow: KNOWN })]);
}

test("a known miss is named and passes, and excuses no other row of the same name", async () => {
  const summaryWith = (other) =>
    summaryOf(() => {
      row("  worst", 125, 100, "slow");
      row("  worst", other, 100, "other");
    });
  const passed = await summaryWith(90);
  expect(passed.hasFailed).toBe(false);
  expect(passed.lines).toContain("Within their limits: 1");
  expect(passed.lines).toContain('  demo: "slow" is 125 (limit 100, recorded 120, at most 132)');
  const failed = await summaryWith(125);
  expect(failed.hasFailed).toBe(true);
  expect(failed.lines.join("\n")).toContain('Regressions: 1\n  demo: "other" is 125 (limit 100)');
});

test.each([
  ["a miss that is mended", () => row("a", 90, 100, "slow"), false, /known-misses.ts: 1\n {2}demo: "slow"/],
  ["a skipped figure", () => skipRow("slow", "needs a peer"), false, /figures: 1\n {2}demo: "slow" needs a peer/],
  ["an entry without a row", () => row("a", 90, 100, "other"), true, /"slow" matches no row/],
  ["an entry whose row has no limit", () => row("slow", 125), true, /"slow" matches no row/],
  ["a repeated id", () => ["a", "b"].map((name) => row(name, 125, 100, "slow")), true, /several rows/],
  ["a section that throws", () => Promise.reject(new Error("no plan")), true, /Errors: 1\n {2}demo: Error: no plan/],
])("the summary points out %s", async (_, run, fails, words) => {
  const { lines, hasFailed } = await summaryOf(run);
  expect(lines.join("\n")).toMatch(words);
  expect(hasFailed).toBe(fails);
});

test("a skipped section is named, and its entries are not missed", async () => {
  const { lines, hasFailed } = await summaryOf(() => {}, "needs data");
  expect(lines.join("\n")).toContain("Skipped sections: 1\n  demo: needs data");
  expect(hasFailed).toBe(false);
});
