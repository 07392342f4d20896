import { applyDelays, blockZone, freeRun, headway, Order, openSlots, searchSlots, speedLimits, timeAt } from "giveway/planner-core";

// Two robots drive 2 m at 0.2 m/s and 0.4 m/s², and cross in the middle. The other has the higher priority.
const route = new Float64Array([0, 0, 0, 0, 2, 0.2, 0]);
const free = freeRun(route, speedLimits(route, 0.2, 0.4), 0.4);
const zones = new Float64Array([0, 1, Order.Open, 0.84, 1.16, 0.32, 0.84, 1.16, 0.32]);
const slots = openSlots(zones, free, 0.4, headway(0.2, 0.4, 0.3));
blockZone(slots, 0, free, slots.headway);
const mine = applyDelays(free, 0.4, searchSlots(slots));
console.log(timeAt(free, 2).toFixed(1), timeAt(mine, 2).toFixed(1)); // 10.5 13.2
