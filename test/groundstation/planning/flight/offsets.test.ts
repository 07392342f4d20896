import fc from "fast-check";
import { expect, test } from "vitest";
import { SpatialHash } from "../../../../groundstation/base/geometry/spatial-hash.ts";
import { Airspace } from "../../../../groundstation/model/scenario/airspace.ts";
import { findMeetings } from "../../../../groundstation/planning/flight/meetings.ts";
import { minimumSnap } from "../../../../groundstation/planning/flight/min-snap.ts";
import { findOffsets } from "../../../../groundstation/planning/flight/offsets.ts";
import { placeAlong } from "../../../../groundstation/planning/flight/piece.ts";

const VEHICLE = { radius: 0.1, halfHeight: 0.1, margin: 0, maxSpeed: 1, timeGap: 0 };
const airspace = new Airspace({ size: [6, 6, 2], boxes: [] }, VEHICLE);
/** At most 4 m in 9 s, so its peak is below 1 m/s. */
const flight = (...ends) =>
  minimumSnap(
    ends.map(([x, y]) => [x, y, 1]),
    [9],
  );

test("cubes find each earlier point within reach once, also where far cubes share a slot", () => {
  const coordinate = fc
    .tuple(fc.constantFrom(0, 0, 1, -521, 2 ** 18, 1e6), fc.integer({ min: -6, max: 6 }))
    .map(([far, near]) => far + near / 4);
  fc.assert(
    fc.property(
      fc.array(fc.tuple(coordinate, coordinate, coordinate), { minLength: 100, maxLength: 200 }),
      (points) => {
        const hash = new SpatialHash(points.length, 1);
        const found = points.map((point) => [...hash.found.slice(0, hash.add(...point)).sort()]);
        const isNear = (a, b) => Math.hypot(...points[a].map((value, axis) => value - points[b][axis])) <= 1;
        expect(found).toEqual(points.map((_, a) => [...points.keys()].filter((b) => b < a && isNear(a, b))));
      },
    ),
    { numRuns: 30 },
  );
});

test.each([
  ["at a crossing", flight([1, 3], [5, 3]), flight([3, 1], [3, 5]), 0],
  ["at a crossing, with a time gap", flight([1, 3], [5, 3]), flight([3, 1], [3, 5]), 2],
  ["past the other's start", flight([1.3, 3], [1.3, 3.5]), flight([1, 3], [5, 3]), 0],
  ["to a goal on the other's way", flight([1, 3], [5, 3]), flight([4.7, 2.5], [4.7, 3]), 0],
])("a vehicle waits just long enough %s, whichever order the meetings were found in", (_, first, second, timeGap) => {
  const [listed, reversed] = [
    [0, 1],
    [1, 0],
  ].map((order) => {
    const vehicles = order.map((rank) => ({ ...VEHICLE, timeGap: rank === 0 ? timeGap : 0 }));
    const flights = order.map((rank) => [first, second][rank]);
    const offsets = findOffsets(findMeetings(airspace, vehicles, flights, [0, 1]), order);
    return order.map((robot) => offsets[robot]);
  });
  const leastApart = (offset) => {
    let least = Infinity;
    for (let t = 0; t < 20; t += 0.01) {
      const at = placeAlong(second, Math.max(0, t - offset));
      for (let ago = 0; ago <= timeGap; ago += 0.02)
        least = Math.min(least, airspace.distance(at, placeAlong(first, Math.max(0, t - ago))));
    }
    return least;
  };
  expect(reversed).toEqual(listed);
  expect(listed[0]).toBe(0);
  expect(leastApart(listed[1])).toBeGreaterThanOrEqual(0.2);
  expect(leastApart(0)).toBeLessThan(0.2);
  expect(leastApart(listed[1] - 0.1)).toBeLessThan(0.25);
});
