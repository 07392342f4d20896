// Runs in Node and on Espruino.
import { applyDelays } from "../../planner-core/delays.ts";
import { speedLimits } from "../../planner-core/route.ts";
import { blockHold, blockZone, openSlots, searchSlots } from "../../planner-core/slots.ts";
import { freeRun } from "../../planner-core/trajectory.ts";

export function blockedSlots(problem) {
  const free = freeRun(problem.route, speedLimits(problem.route, problem.maxSpeed, problem.maxAccel), problem.maxAccel);
  const slots = openSlots(problem.zones, free, problem.maxAccel, problem.headway);
  // A neighbour at a time, as they are heard onboard.
  for (const zone of problem.holds) blockHold(slots, zone);
  problem.trajectories.forEach((trajectory, neighbour) => {
    const headway = problem.headways[neighbour];
    for (const zone of problem.zonesWith[neighbour]) blockZone(slots, zone, trajectory, headway);
  });
  return slots;
}

export function solve(problem) {
  const slots = blockedSlots(problem);
  return applyDelays(slots.free, problem.maxAccel, searchSlots(slots));
}
