import fc from "fast-check";
import { expect, test } from "vitest";
import { Bend, bendLimit, findBends, lineReach } from "../../planner-core/reach.ts";

const STEP = 0.001;
const between = (min, max) => fc.double({ min, max, noNaN: true });

/** Pieces are [length, curvature]. */
const routeOf = (pieces) =>
  Float32Array.from(pieces.flatMap(([length, curvature]) => [0, 0, 0, curvature, length, 1, 0]));

/** The points of a body that is steered by these pieces from `from` to `to`, but stands while `isHeld`. */
function drive(pieces, from, to, isHeld = (_s) => false) {
  const points = [];
  let [x, y, heading, s] = [0, 0, 0, 0];
  for (const [length, curvature] of pieces) {
    for (const end = s + length; s < end && s < to; s += STEP) {
      if (s >= from && isHeld(s)) continue;
      heading += curvature * STEP;
      [x, y] = [x + STEP * Math.cos(heading), y + STEP * Math.sin(heading)];
      points.push([x, y]);
    }
  }
  return points;
}

function reachFrom(seen, bends, room) {
  let first = 0;
  while (bends[first + Bend.To] < seen) first += Bend.Size;
  return bendLimit(bends, first, seen, seen + 0.5, room);
}

/** How far off its route a robot ends, at worst, if it is held once between its picture and its reach. */
function worstHold(pieces, seen, reach) {
  const route = drive(pieces, 0, reach + 0.1);
  let worst = 0;
  for (let from = seen; from < reach; from += (reach - seen) / 8) {
    for (let to = from; to < reach; to += (reach - seen) / 12) {
      const [x, y] = drive(pieces, seen, reach, (s) => s >= from && s < to).at(-1);
      worst = Math.max(worst, Math.sqrt(Math.min(...route.map(([atX, atY]) => (atX - x) ** 2 + (atY - y) ** 2))));
    }
  }
  return worst;
}

test("a robot that is held once on its way to its reach ends about within its room, and no less would do", () => {
  const room = 0.02;
  const arc = fc
    .tuple(between(0.1, 1.6), between(1, 12), fc.boolean())
    .map(([turn, bend, isLeft]) => [turn / bend, isLeft ? bend : -bend]);
  let nearest = 0;
  fc.assert(
    fc.property(arc, between(0.002, 0.2), arc, between(0, 1), (first, gap, second, where) => {
      const pieces = [[0.3, 0], first, [gap, 0], second, [1.2, 0]];
      const seen = 0.05 + where * (0.25 + first[0] + gap + second[0]);
      const worst = worstHold(pieces, seen, reachFrom(seen, findBends(routeOf(pieces), room), room));
      nearest = Math.max(nearest, worst);
      expect(worst).toBeLessThan(1.1 * room);
    }),
    { numRuns: 100 },
  );
  expect(nearest).toBeGreaterThan(0.9 * room);
});

test("a stop is no bend, and a short arc's bends know its length", () => {
  const stop = routeOf([
    [1, 0],
    [0.1, 2],
  ]);
  stop[13] = 0.5;
  expect(findBends(stop, 0.02)[Bend.From]).toBe(Infinity);
  const [entry, exit] = [
    [1, 1, 2, 0.125],
    [1.125, 1.125, -2, 0.125],
  ];
  expect([
    ...findBends(
      routeOf([
        [1, 0],
        [0.125, 2],
        [1, 0],
      ]),
      0.02,
    ),
  ]).toEqual([...entry, ...exit]);
});

test("on a line, three standard deviations of the heading's error use up the room", () => {
  expect(lineReach(0.03, 0, 0.01 ** 2, 0)).toBeCloseTo(1);
  expect(lineReach(0.03, 0, 0.01 ** 2, 0.02)).toBeLessThan(0.35);
  expect(lineReach(0.03, 0.01 ** 2, 0.01 ** 2, 0.02)).toBeNaN();
});
