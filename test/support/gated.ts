import { Random } from "../../groundstation/base/random.ts";
import { pointAlong, routeLength } from "../../groundstation/model/scenario/segments.ts";

/**
 * Drives a round whose passing orders are all fixed, by its gates alone: each time one robot, at random, goes as far as it
 * may. Gives the least gap between two bodies, and whether all arrived.
 */
export function driveByGates({ scenario: { robots }, plan }, seed) {
  const [{ legs, zones }] = plan.rounds;
  const random = new Random(seed);
  const lengths = legs.map(({ route }) => routeLength(route));
  const passed = legs.map(() => 0);
  const places = robots.map(({ start }) => start);
  const gates = legs.map(() => []);
  for (const { higher, lower, order } of zones) {
    const [first, second] = order === "higher" ? [higher, lower] : [lower, higher];
    gates[second.robot].push(() =>
      passed[first.robot] >= first.exit - 1e-9 ? Infinity : Math.max(second.enter, passed[first.robot] - second.gap),
    );
  }
  const limitOf = (robot) => Math.min(lengths[robot], ...gates[robot].map((gate) => gate()));
  let leastGap = Infinity;
  for (let turns = 0; turns < 100_000; turns++) {
    const free = [...legs.keys()].filter((robot) => limitOf(robot) > passed[robot] + 1e-12);
    if (free.length === 0) break;
    const robot = free[Math.floor(random.next() * free.length)];
    const { radius } = robots[robot];
    for (const limit = limitOf(robot); passed[robot] < limit && random.next() < 0.98; ) {
      passed[robot] = Math.min(limit, passed[robot] + radius / 8);
      const [x, y] = pointAlong(legs[robot].route, passed[robot]);
      places[robot] = [x, y];
      robots.forEach((other, index) => {
        if (index !== robot)
          leastGap = Math.min(leastGap, Math.hypot(places[index][0] - x, places[index][1] - y) - radius - other.radius);
      });
    }
  }
  return { leastGap, hasArrived: passed.every((s, robot) => s >= lengths[robot] - 1e-9) };
}
