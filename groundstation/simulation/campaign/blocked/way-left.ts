// Judges a mission that the station has given up. This folder takes only types from the rest of Giveway, so that no
// fault in the planners or their geometry can excuse itself.
import type { Scenario } from "../../../model/scenario/scenario.ts";
import { findOpenGoals } from "./open-goals.ts";
import { findOpenPaths } from "./open-paths.ts";
import type { Standing } from "./standing.ts";

/**
 * Why giving up may have been wrong. Undefined only if the true bodies prove that no more goals can be filled with the
 * margins kept. The search does not work out how living robots get past each other, so a way that it names may not exist.
 */
export function findWayLeft(scenario: Scenario, fleet: Standing[], isAnyCarried: boolean): string | undefined {
  const { map, robots, goals, formation } = scenario;
  if (robots.some(({ path }) => path)) return findOpenPaths(fleet, isAnyCarried);
  if (map.kind !== "polygons") return "a grid map cannot be judged";
  return findOpenGoals(map, formation?.stops.at(-1) ?? goals, fleet);
}
