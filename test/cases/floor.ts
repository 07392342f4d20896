// Missions in which robots would touch a wall or each other, if they drove unseen for a fixed time or trusted their motors.
import { fileURLToPath } from "node:url";
import type { CheckedPlan } from "../../groundstation/model/plan/checked.ts";
import { loadScenario } from "../../groundstation/model/scenario/load.ts";
import { planMission } from "../../groundstation/planning/plan-mission.ts";

/** A file in `floor/`, and its `--faults`. */
export const FLOOR_CASES = [
  ["zigzag-1ms.yaml", "loss=0.3"],
  ["zigzag-1ms.yaml", "stall=1"],
  ["zigzag-1ms.yaml", "burst=3"],
  ["zigzag-1ms-wide.yaml", "stall=1"],
  ["zigzag-fast.yaml", "loss=0.5,delay=2,weak=1"],
  ["slalom-1ms.yaml", "stall=1"],
  ["pair-1ms.yaml", "stall=1"],
  ["thin-margin.yaml", "loss=0"],
  ["zigzag.yaml", "jump=1"],
  ["zigzag.yaml", "deadband=0.05"],
  ["zigzag.yaml", "sluggish=0.2"],
  ["row.json", "noise=0.01"],
  ["door.json", "noise=0.01"],
] as const;

export const ALL_LASTING = "deadband=0.05,sluggish=0.2,noise=0.01,misread=0.01,burst=3";

export const floorFile = (name: string): string => fileURLToPath(new URL(`floor/${name}`, import.meta.url));

export const planFloorCase = (name: string): CheckedPlan => planMission(loadScenario(floorFile(name)));
