import fc from "fast-check";
import { expect, test } from "vitest";
import { distance } from "../../../../groundstation/base/geometry/distance.ts";
import { pointOn } from "../../../../groundstation/model/scenario/segments.ts";
import { findZones } from "../../../../groundstation/planning/coordination/zones.ts";
import { randomProblem, robotAt, routeOf } from "../../../support/problems.ts";

function zonesOf(...paths) {
  const robots = paths.map((path) => robotAt("", path[0], { drive: "holonomic" }));
  return findZones(
    robots.map((robot, index) => routeOf(robot, paths[index])),
    robots,
  );
}

const side = (robot, enter, exit, gap) => ({
  robot,
  enter: expect.closeTo(enter, 6),
  exit: expect.closeTo(exit, 6),
  gap: expect.closeTo(gap, 6),
});

test("a square crossing is one zone, a reach to each side", () => {
  expect(
    zonesOf(
      [
        [-1, 0],
        [1, 0],
      ],
      [
        [0, -2],
        [0, 1],
      ],
    ),
  ).toEqual([[side(0, 0.84, 1.16, 1 + Math.SQRT2 * 0.16), side(1, 1.84, 2.16, -1 + Math.SQRT2 * 0.16)]]);
});

test("head-on, the gap is the whole zone", () => {
  expect(
    zonesOf(
      [
        [0, 0],
        [3, 0],
      ],
      [
        [2, 0],
        [1, 0],
      ],
    ),
  ).toEqual([[side(0, 0.84, 2.16, 0.16), side(1, 0, 1, 2.16)]]);
});

test("lanes exactly a reach apart share no zone", () => {
  expect(
    zonesOf(
      [
        [0, 0],
        [3, 0],
      ],
      [
        [0, 0.16],
        [3, 0.16],
      ],
    ),
  ).toEqual([]);
});

function samples(route) {
  let start = 0;
  return route.flatMap((segment) => {
    const count = Math.ceil(segment.length / 0.02);
    const along = Array.from({ length: count + 1 }, (_, step) => (segment.length * step) / count);
    start += segment.length;
    return along.map((length) => ({ s: start - segment.length + length, at: pointOn(segment, length) }));
  });
}

/** The places at which two robots are within reach, and in none of their zones. */
function missedBy(zones, routes, first, second, reach) {
  const holds = (own, s, other) => s > own.enter - 1e-7 && s < own.exit + 1e-7 && other - s < own.gap + 1e-7;
  const shared = zones.filter(([a, b]) => a.robot === first && b.robot === second);
  const theirs = samples(routes[second]);
  return samples(routes[first]).flatMap((one) =>
    theirs
      .filter((other) => distance(one.at, other.at) < reach - 1e-7)
      .filter((other) => !shared.some(([a, b]) => holds(a, one.s, other.s) && holds(b, other.s, one.s))),
  );
}

test("every pair of places within reach lies inside a zone", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const { robots, routes } = randomProblem(seed, { neighbours: 1 });
      const reach = robots[0].radius + robots[0].margin + robots[1].radius + robots[1].margin;
      expect(missedBy(findZones(routes, robots), routes, 0, 1, reach)).toEqual([]);
    }),
    { numRuns: 200 },
  );
});

test("so it does where three robots share a bend, in either direction", () => {
  const size = { radius: 0.1, margin: 0 };
  const bend = fc.record({
    centimetres: fc.integer({ min: 20, max: 50 }),
    from: fc.integer({ min: 0, max: 6 }),
    turn: fc.integer({ min: 1, max: 6 }),
    way: fc.constantFrom(1, -1),
  });
  const routeRound = ({ centimetres, from, turn, way }) => {
    const radius = centimetres / 100;
    const [x, y, heading] = [radius * Math.cos(from), radius * Math.sin(from), from + (way * Math.PI) / 2];
    return [{ x, y, heading, curvature: way / radius, length: turn * radius, speed: 1, pause: 0 }];
  };
  fc.assert(
    fc.property(fc.tuple(bend, bend, bend), (bends) => {
      const routes = bends.map(routeRound);
      const zones = findZones(routes, [size, size, size]);
      for (const [first, second] of [
        [0, 1],
        [0, 2],
        [1, 2],
      ])
        expect(missedBy(zones, routes, first, second, 0.2)).toEqual([]);
    }),
    { numRuns: 100 },
  );
});

test("a piece too short to have a direction has a zone like any other", () => {
  const line = (x, y, heading, length) => [{ x, y, heading, curvature: 0, length, speed: 1, pause: 0 }];
  const size = { radius: 0.1, margin: 0 };
  const zones = findZones([line(1, 1, 0, 1e-17), line(1, 0, Math.PI / 2, 2)], [size, size]);
  expect(zones).toMatchObject([[{ gap: expect.closeTo(1.2) }, { gap: expect.closeTo(-0.8) }]]);
});
