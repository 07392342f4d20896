// Who waits for whom, worked out as the robots do it, from what they tell each other.
import type { Zone } from "../plan/plan.ts";
import type { RobotFrame, Scene } from "./picture.ts";

/** The first of a zone's two robots to go through, once that is known. */
export type Leader = (zone: Zone, id: number) => "higher" | "lower" | undefined;

/** Each part's nearest closed gate. `passed` is Infinity for a robot that has arrived. */
export function nearestGates({ parts, zones }: Scene, passed: number[], leaderOf: Leader): RobotFrame["wait"][] {
  const gates: RobotFrame["wait"][] = parts.map(() => null);
  const close = (robot: number, gate: number, other: number): void => {
    if (gate < (gates[robot]?.gate ?? Infinity)) gates[robot] = { for: parts[other].id, gate };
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

/** The least gap between two bodies, or null with fewer than two. */
export function leastGap(robots: RobotFrame[]): number | null {
  const discs = robots.flatMap(({ position, radius }) => (position ? [{ ...position, radius }] : []));
  discs.sort((a, b) => a.x - b.x);
  const widest = discs.reduce((most, { radius }) => Math.max(most, radius), 0);
  let least = Infinity;
  discs.forEach((one, at) => {
    for (let next = at + 1; next < discs.length && discs[next].x - one.x < least + 2 * widest; next++) {
      const other = discs[next];
      least = Math.min(least, Math.hypot(other.x - one.x, other.y - one.y) - one.radius - other.radius);
    }
  });
  return least < Infinity ? Math.round(least * 1000) / 1000 : null;
}
