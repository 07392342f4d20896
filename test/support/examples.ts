import { fileURLToPath } from "node:url";
import { planMission } from "../../groundstation/plan/plan-mission.ts";
import { loadScenario } from "../../groundstation/scenario/load.ts";

export const examplePath = (name) => fileURLToPath(new URL(`../../examples/${name}.yaml`, import.meta.url));

export const planExample = (name) => planMission(loadScenario(examplePath(name)));
