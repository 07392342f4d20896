// What users' own firmware and tests may use, as "giveway/planner-core". See docs/reference/api.md.
export { applyDelays } from "./delays.ts";
export { createGates, type Gates } from "./gates.ts";
export { type Dispatch, fleetTopic, Progress, TrajectoryHead, topic } from "./messages.ts";
export { Segment, speedLimits } from "./route.ts";
export { blockHold, blockZone, headway, openSlots, type Slots, searchSlots, zonesLed } from "./slots.ts";
export { freeRun, Knot, timeAt } from "./trajectory.ts";
export { Order, Zone } from "./zones.ts";
