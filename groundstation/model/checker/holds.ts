import type { Plan } from "../plan/plan.ts";
import { type FaultList, figure, TOLERANCE, timeAndPlace } from "./faults.ts";
import { arrival, poseOnTrack, type Track } from "./motion.ts";
import { distanceAfter } from "./time-slice.ts";

export function checkHolds(plan: Plan, tracks: Track[], faults: FaultList): void {
  plan.rounds.forEach(({ holds }, round) => {
    for (const { robot, s, t } of holds) {
      const track: Track | undefined = tracks[robot];
      if (!track || !Number.isFinite(s) || !Number.isFinite(t)) {
        faults.add("shape", `round ${round + 1} has an invalid hold: robot ${robot}, s = ${s}, t = ${t}`);
        continue;
      }
      const leg = track.legs[round];
      const time = Math.min(t - TOLERANCE, arrival(leg));
      const knot = leg.trajectory.findLast((candidate) => candidate.t <= time);
      const excess = knot ? distanceAfter(knot, time - knot.t) - s : 0;
      if (excess <= TOLERANCE) continue;
      const where = timeAndPlace(leg.start + t, poseOnTrack(track, leg.start + t));
      faults.add("shape", `${track.robot.id} is ${figure(excess)} m past a hold when that ends, ${where}`);
    }
  });
}
