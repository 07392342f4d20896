import type { Point } from "../../base/geometry/point.ts";
import { type FaultList, place, TOLERANCE, timeAndPlace } from "./faults.ts";
import { distanceBetween } from "./geometry.ts";
import { arrival, type Track } from "./motion.ts";

export function checkGoals(goals: Point[], tracks: Track[], faults: FaultList): void {
  const takers = new Map<number, string>();
  for (const { robot, legs } of tracks) {
    legs.forEach((leg, round) => {
      if (robot.parked && leg.route.length > 0) faults.add("goal", `${robot.id} is parked, and moves`);
      if (leg.goal === null) return;
      const taker = `${robot.id} in round ${round + 1}`;
      const point: Point | undefined = goals[leg.goal];
      if (!point) {
        faults.add("goal", `${taker} has goal ${leg.goal}, which does not exist`);
        return;
      }
      const goal = { x: point[0], y: point[1] };
      if (distanceBetween(goal, leg.after) > TOLERANCE) {
        const where = timeAndPlace(leg.start + arrival(leg), leg.after);
        faults.add("goal", `${taker} ends ${where}, but its goal ${leg.goal} is at ${place(goal)}`);
      }
      if (robot.goals?.every(([x, y]) => x !== goal.x || y !== goal.y))
        faults.add("goal", `${taker} has goal ${leg.goal} at ${place(goal)}, which is not one of its own`);
      const rival = takers.get(leg.goal);
      if (rival) faults.add("goal", `goal ${leg.goal} at ${place(goal)} is taken by ${rival} and by ${taker}`);
      else takers.set(leg.goal, taker);
    });
  }
}
