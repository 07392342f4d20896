import type { WorldMap } from "../../model/maps/map.ts";
import { polygonsOf } from "../../model/maps/polygons.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import type { Zone } from "../../model/plan/plan.ts";
import { pointAlong } from "../../model/scenario/segments.ts";
import type { Gate } from "../../planning/coordination/nearest-gates.ts";
import type { RobotFrame, Scene } from "./picture.ts";

export function emptyScene(key: string, map?: WorldMap): Scene {
  const { boundary = [], obstacles = [] } = map ? polygonsOf(map) : {};
  return { key, name: "", boundary, obstacles, goals: [], start: null, parts: [], zones: [] };
}

/** `zones` are the round's as they were dispatched, where that is known. */
export function sceneOf(
  key: string,
  { scenario, plan }: CheckedPlan,
  round: number,
  start: number | null,
  zones?: Zone[],
): Scene {
  const parts = plan.rounds[round].legs.map(({ priority, route, trajectory }, robot) => {
    const { id, radius } = scenario.robots[robot];
    const before = plan.rounds.slice(0, round).findLast(({ legs }) => legs[robot].route.length > 0);
    const from = before ? pointAlong(before.legs[robot].route, Infinity) : scenario.robots[robot].start;
    return { id, radius, start: from, priority, route, trajectory };
  });
  const { name = "", goals, moving } = scenario;
  return {
    ...emptyScene(key, scenario.map),
    name,
    goals,
    moving,
    branches: plan.rounds[round].branches,
    start,
    parts,
    zones: zones ?? plan.rounds[round].zones,
  };
}

export const waitAt = ({ parts }: Scene, gate: Gate | null): RobotFrame["wait"] =>
  gate && { for: parts[gate.robot].id, gate: gate.s };
