import { arrivalTimes } from "../../../../groundstation/model/plan/summary.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";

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
