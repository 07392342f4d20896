import { between, distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { Branch } from "../../model/plan/plan.ts";
import { pathLength } from "../../planning/routes/shorten.ts";

/** Where to write how many robots take each branch: halfway along it. The longest come first, and none is within `apart` of another. */
export function labelBranches(branches: readonly Branch[], apart: number): { at: Point; robots: number }[] {
  const labels: { at: Point; robots: number }[] = [];
  for (const { line, robots } of joinUsed(branches).sort((a, b) => pathLength(b.line) - pathLength(a.line))) {
    let [to, rest] = [1, pathLength(line) / 2];
    for (; to < line.length - 1 && rest > distance(line[to - 1], line[to]); to++)
      rest -= distance(line[to - 1], line[to]);
    const at = between(line[to - 1], line[to], rest && rest / distance(line[to - 1], line[to]));
    if (labels.every((other) => distance(other.at, at) >= apart)) labels.push({ at, robots });
  }
  return labels;
}

/** Branches that one group takes in a row count as one. */
function joinUsed(branches: readonly Branch[]): Branch[] {
  const used = new Set(branches.filter(({ robots }) => robots > 0).map((branch) => ({ ...branch })));
  const nextOf = (one: Branch): Branch | undefined =>
    [...used].find(
      (other) =>
        other !== one && other.robots === one.robots && distance(other.line[0], one.line.at(-1) as Point) === 0,
    );
  for (const branch of used) {
    for (let next = nextOf(branch); next; next = nextOf(branch)) {
      branch.line = [...branch.line, ...next.line];
      used.delete(next);
    }
  }
  return [...used];
}
