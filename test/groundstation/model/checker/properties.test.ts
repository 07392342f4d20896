import fc from "fast-check";
import { expect, test } from "vitest";
import type { Point } from "../../../../groundstation/base/geometry/point.ts";
import { checkPlan } from "../../../../groundstation/model/checker/check.ts";
import { planPoses } from "../../../../groundstation/model/checker/motion.ts";
import { WallGauge } from "../../../../groundstation/model/checker/walls.ts";
import type { WorldMap } from "../../../../groundstation/model/maps/map.ts";
import type { Leg, Segment } from "../../../../groundstation/model/plan/plan.ts";
import { arc, drive, judge, kinds, planOf, rectangle, robot, scenarioOf } from "./plans.ts";
import { pointOn, polar, positionOn, sampledLeast, wallDistanceOn } from "./sampling.ts";

const STEP = 0.01;

/** Evenly spread, unlike fc.double, which crowds about 0. */
function between(low: number, high: number): fc.Arbitrary<number> {
  return fc.noBias(fc.integer({ min: low * 1000, max: high * 1000 })).map((value) => value / 1000);
}

const points: fc.Arbitrary<Point> = fc.tuple(between(-4, 4), between(-4, 4));
const bends = fc.tuple(fc.oneof(fc.constant(0), between(-3, 3)), fc.oneof(fc.constant(0.0003), between(0.1, 3)));
const paces = fc.record({
  speed: between(0.5, 1),
  accel: fc.oneof(fc.constant(1000), between(0.2, 2)),
  wait: between(0, 2),
});
const limits = { maxAccel: 1000, radius: 0.3 };

const legs: fc.Arbitrary<Leg> = fc
  .tuple(points, between(-4, 4), fc.array(bends, { minLength: 1, maxLength: 5 }), paces)
  .map(([start, heading, shapes, pace]) => {
    const route: Segment[] = [];
    for (const [curvature, length] of shapes) {
      const last = route.at(-1);
      const from = last ? pointOn(last, last.length) : start;
      route.push(arc(from, last ? last.heading + last.curvature * last.length : heading, curvature, length));
    }
    return drive(route, pace);
  });

const stars = fc
  .tuple(points, fc.array(between(0.2, 2), { minLength: 3, maxLength: 8 }), fc.constantFrom(2, -2))
  .map(([centre, reaches, winding]) =>
    reaches.map((reach, index) => polar(centre, reach, (winding * Math.PI * index) / reaches.length)),
  );

const maps: fc.Arbitrary<WorldMap> = fc.oneof(
  fc
    .array(stars, { maxLength: 4 })
    .map((obstacles): WorldMap => ({ kind: "polygons", boundary: rectangle(-7, -7, 7, 7), obstacles })),
  fc.tuple(between(-4, 4), fc.array(fc.nat(119), { maxLength: 15 })).map(([yaw, cells]): WorldMap => {
    const blocked = Uint8Array.from({ length: 120 }, (_, index) => Number(cells.includes(index)));
    return { kind: "grid", columns: 12, rows: 10, cell: 1.2, origin: polar([0, 0], -9, yaw + 0.7), yaw, blocked };
  }),
);

function duration(fleet: Leg[]): number {
  return Math.max(...fleet.flatMap((leg) => leg.trajectory.map((knot) => knot.t)));
}

function sampledDistance(fleet: Leg[]): number {
  const pairs = fleet.flatMap((one, index) => fleet.slice(0, index).map((other) => [one, other]));
  const distances = pairs.map((pair) => {
    const distance = (time: number): number => {
      const [here, there] = pair.map((leg) => positionOn(leg, time));
      return Math.hypot(here[0] - there[0], here[1] - there[1]);
    };
    return sampledLeast(distance, duration(pair), STEP);
  });
  return Math.min(...distances);
}

test("the clearance is that of dense sampling, and contact begins just where it vanishes", () => {
  fc.assert(
    fc.property(fc.array(legs, { minLength: 2, maxLength: 5 }), (fleet) => {
      const distance = sampledDistance(fleet);
      expect(Math.abs(judge(fleet, limits).minClearance - (distance - 2 * limits.radius))).toBeLessThan(1e-4);
      fc.pre(distance > 0.05);
      expect(kinds(judge(fleet, { ...limits, radius: distance / 2 + 1e-6 }))).toContain("contact");
      expect(kinds(judge(fleet, { ...limits, radius: distance / 2 }))).toEqual([]);
    }),
    { numRuns: 300 },
  );
});

test("so it is with walls", () => {
  fc.assert(
    fc.property(maps, legs, (map, leg) => {
      const wallDistance = wallDistanceOn(map);
      const distance = sampledLeast((time) => wallDistance(positionOn(leg, time)), duration([leg]), STEP);
      expect(Math.abs(judge([leg], limits, map).minWallClearance - (distance - limits.radius))).toBeLessThan(1e-4);
      expect(kinds(judge([leg], { ...limits, radius: distance + 2e-6 }, map))).toEqual(["wall"]);
      if (distance > 0.05) expect(kinds(judge([leg], { ...limits, radius: distance }, map))).toEqual([]);
    }),
    { numRuns: 200 },
  );
});

test("the gauge agrees with measuring to every wall", () => {
  fc.assert(
    fc.property(maps, between(-8, 8), between(-8, 8), between(0, 2), (map, x, y, cap) => {
      const distance = wallDistanceOn(map)([x, y]);
      const gauge = new WallGauge(map);
      expect(gauge.distance(x, y)).toBeCloseTo(distance, 9);
      expect(gauge.distance(x, y, cap)).toBeCloseTo(Math.min(cap, distance), 9);
    }),
    { numRuns: 1000 },
  );
});

test("positions follow the trajectory along the route", () => {
  fc.assert(
    fc.property(legs, between(0, 1.1), (leg, share) => {
      const scenario = scenarioOf([robot("r1", positionOn(leg, 0), limits)]);
      const time = share * duration([leg]);
      const expected = positionOn(leg, time).map((value) => expect.closeTo(value, 9));
      const { x, y } = planPoses(scenario, planOf([leg]))(0, time);
      expect([x, y]).toEqual(expected);
      expect(checkPlan(scenario, planOf([leg])).faults).toEqual([]);
    }),
    { numRuns: 500 },
  );
});
