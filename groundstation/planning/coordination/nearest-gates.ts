// Who waits for whom, worked out as the robots do it.
import type { Zone } from "../../model/plan/plan.ts";

/** The first of a zone's two robots to go through, once that is known. */
export type Leader = (zone: Zone, id: number) => "higher" | "lower" | undefined;

/** A distance that a robot may not pass, on another's account. */
export interface Gate {
  s: number;
  robot: number;
}

/** Each robot's nearest closed gate. `passed` is Infinity for a robot that has arrived. */
export function nearestGates(zones: Zone[], passed: number[], leaderOf: Leader): (Gate | null)[] {
  const gates: (Gate | null)[] = passed.map(() => null);
  const close = (robot: number, s: number, other: number): void => {
    if (s < (gates[robot]?.s ?? Infinity)) gates[robot] = { s, robot: other };
  };
  zones.forEach((zone, id) => {
    const leader = leaderOf(zone, id);
    const [first, second] = leader === "lower" ? [zone.lower, zone.higher] : [zone.higher, zone.lower];
    if (leader === undefined) {
      close(first.robot, first.enter, second.robot);
      close(second.robot, second.enter, first.robot);
    } else if (passed[first.robot] < first.exit) {
      close(second.robot, Math.max(second.enter, passed[first.robot] - second.gap), first.robot);
    }
  });
  return gates;
}
