// Instances with fixed paths.
import { pointToSegment } from "../../groundstation/geometry/distance.ts";
import { Random } from "../../groundstation/random.ts";

const [RADIUS, SPEED, MARGIN] = [0.3, 0.15, 0.02];
/** Metres between two robots at all times in the schedule that a field is built on, and seconds that one may wait in it. */
const [APART, LONGEST_WAIT] = [2 * (RADIUS + MARGIN) + 0.3, 100];

const placeAt = ({ from, to, wait, time }, t) => {
  const share = Math.max(0, Math.min(1, (t - wait) / time));
  return [from[0] + (to[0] - from[0]) * share, from[1] + (to[1] - from[1]) * share];
};

function meet(one, other) {
  const times = [0, one.wait, one.wait + one.time, other.wait, other.wait + other.time].sort((a, b) => a - b);
  const apart = times.map((t) => placeAt(one, t).map((value, axis) => value - placeAt(other, t)[axis]));
  return apart.slice(1).some((to, at) => pointToSegment(0, 0, ...apart[at], ...to) < APART);
}

/**
 * Chwa's field: 240 robots to a 50 m square, with straight paths of 26 m on average. A path is kept if it can be driven
 * among the earlier ones after some wait at its start, so a schedule exists. That wait is not passed on.
 */
export function chwaField(count, seed, side = 50 * Math.sqrt(count / 240)) {
  const random = new Random(seed);
  const reach = Math.min(side, 50) - 2;
  const trips = [];
  for (let tries = 0; trips.length < count && tries < 1000 * count; tries++) {
    const corner = [0, 1].map(() => random.between(1, side - 1 - reach));
    const [from, to] = [0, 1].map(() => corner.map((low) => low + random.between(0, reach)));
    const trip = { from, to, time: Math.hypot(to[0] - from[0], to[1] - from[1]) / SPEED };
    const waits = [0, ...Array.from({ length: 10 }, () => random.between(0, LONGEST_WAIT))];
    const wait = waits.find((wait) => !trips.some((other) => meet({ ...trip, wait }, other)));
    if (wait !== undefined) trips.push({ ...trip, wait });
  }
  return {
    map: { size: [side, side] },
    defaults: { radius: RADIUS, maxSpeed: SPEED },
    robots: trips.map(({ from, to }, index) => ({
      id: `r${index}`,
      path: [from, to],
      heading: Math.atan2(to[1] - from[1], to[0] - from[0]),
    })),
  };
}

/** Straight paths through the middle of a room, from half of a circle to the other half. */
export function radial(count, { seed = undefined, objective = "makespan" } = {}) {
  const random = new Random(seed ?? 0);
  const robots = Array.from({ length: count }, (_, index) => {
    const isTurned = seed !== undefined && random.next() < 0.5;
    const heading = (Math.PI * index) / count + (isTurned ? Math.PI : 0);
    const at = (reach) => [3 + reach * Math.cos(heading), 3 + reach * Math.sin(heading)];
    const reach = () => (seed === undefined ? 2 : random.between(1.6, 2.4));
    return { id: `r${index}`, heading, path: [at(-reach()), at(reach())] };
  });
  return { map: { size: [6, 6] }, robots, objective };
}
