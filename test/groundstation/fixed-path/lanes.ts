import { planMission } from "../../../groundstation/plan/plan-mission.ts";
import { arrivalTimes } from "../../../groundstation/plan/summary.ts";
import { parseScenario } from "../../../groundstation/scenario/load.ts";

/** `paths` is by id. */
export const scenarioOf = (paths, rest = {}) =>
  parseScenario({
    map: { size: [6, 6] },
    robots: Object.entries(paths).map(([id, path]) => ({ id, path })),
    defaults: { drive: "holonomic" },
    ...rest,
  });
export const plan = (...given) => planMission(scenarioOf(...given));
export const makespanOf = ({ plan }) => Math.max(...arrivalTimes(plan));
