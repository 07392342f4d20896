import { fileURLToPath } from "node:url";
import type { CheckedPlan } from "../../groundstation/model/plan/checked.ts";
import { loadScenario } from "../../groundstation/model/scenario/load.ts";
import { planMission } from "../../groundstation/planning/plan-mission.ts";

export const examplePath = (name: string): string =>
  fileURLToPath(new URL(`../../examples/${name}.yaml`, import.meta.url));

export const planExample = (name: string): CheckedPlan => planMission(loadScenario(examplePath(name)));
