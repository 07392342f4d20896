import { fileURLToPath } from "node:url";
import { type CheckedPlan, planMission } from "../../groundstation/plan/plan-mission.ts";
import { loadScenario } from "../../groundstation/scenario/load.ts";

export const examplePath = (name: string): string =>
  fileURLToPath(new URL(`../../examples/${name}.yaml`, import.meta.url));

export const planExample = (name: string): CheckedPlan => planMission(loadScenario(examplePath(name)));
