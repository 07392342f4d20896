import { check, plan, simulate } from "giveway";

const { plan: mission, report } = await plan({
  map: { size: [3, 2] },
  robots: [{ id: "a", start: [0.5, 0.5] }, { id: "b", start: [0.5, 1.5] }],
  goals: [[2.5, 1], [2, 1]],
});
const run = await simulate(mission, { seed: 7, faults: { loss: 0.3 } });
console.log(report.arrived, check(mission).ok, run.ok); // 2 true true
