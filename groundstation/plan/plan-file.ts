import type { GridMap } from "../maps/map.ts";
import type { CheckedPlan } from "./plan-mission.ts";

/** A plan as JSON, with the scenario and its map, so that the file stands alone. docs/plan-file.md has the format. */
export function planToJson({ scenario, plan }: CheckedPlan): string {
  const { map } = scenario;
  const stored = map.kind === "grid" ? { ...map, blocked: runLengths(map) } : map;
  return `${JSON.stringify({ format: "giveway-plan", version: 1, scenario: { ...scenario, map: stored }, ...plan })}\n`;
}

/** The lengths of the runs of free and of blocked cells in turn, starting with free ones. */
function runLengths({ blocked }: GridMap): number[] {
  const runs = [0];
  for (const cell of blocked) {
    if (cell > 0 !== (runs.length % 2 === 0)) runs.push(0);
    runs[runs.length - 1]++;
  }
  return runs;
}
