import fc from "fast-check";
import { expect, test } from "vitest";
import { Followings, withoutImplied } from "../../../../groundstation/planning/coordination/implied.ts";

const ROBOTS = 4;
const zoneOf = (leader, follower, enter, exit, gap) => [
  { robot: leader, enter: 0, exit, gap: 0 },
  { robot: follower, enter, exit: 99, gap },
];
const ranks = (count) => [...Array(count).keys()];

test("in a file, each robot keeps only the zone with the one before it", () => {
  const zones = ranks(50).flatMap((follower) => ranks(follower).map((leader) => zoneOf(leader, follower, 0, 10, 0.2)));
  const leaders = withoutImplied(new Followings(zones), ranks(50)).map((own) => own.map(([{ robot }]) => robot));
  expect(leaders).toEqual(ranks(50).map((robot) => (robot > 0 ? [robot - 1] : [])));
});

test("however far the kept gates let robots go, no dropped gate is passed", () => {
  const whole = (min, max) => fc.integer({ min, max });
  const zone = fc.tuple(whole(0, ROBOTS - 1), whole(0, ROBOTS - 1), whole(0, 6), whole(1, 10), whole(-3, 3));
  const limitOf = ([leader, { enter, gap }], passed) =>
    passed[leader.robot] >= leader.exit ? Infinity : Math.max(enter, passed[leader.robot] - gap);
  let dropped = 0;
  fc.assert(
    fc.property(fc.array(zone, { minLength: 8, maxLength: 20 }), (drawn) => {
      const zones = drawn
        .filter(([a, b]) => a !== b)
        .map(([a, b, ...rest]) => zoneOf(Math.min(a, b), Math.max(a, b), ...rest));
      const kept = withoutImplied(new Followings(zones), ranks(ROBOTS));
      dropped += zones.length - kept.flat().length;
      // Going further never closes a gate, so it is enough to hold back one robot and let the rest run.
      for (let held = 0; held < ROBOTS; held++) {
        for (let s = 0; s <= 11; s += 0.5) {
          const passed = [];
          for (const [robot, own] of kept.entries())
            passed.push(Math.min(robot === held ? s : Infinity, ...own.map((one) => limitOf(one, passed))));
          expect(zones.filter((one) => passed[one[1].robot] > limitOf(one, passed))).toEqual([]);
        }
      }
    }),
    { numRuns: 500 },
  );
  expect(dropped).toBeGreaterThan(100);
});
