import type { RobotFrame } from "./picture.ts";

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
