import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FreeSpace } from "../../../../groundstation/model/maps/free-space.ts";
import { loadScenario, parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { strokesOfSvg } from "../../../../groundstation/model/shapes/svg.ts";
import { block, box, robotsAt } from "../../../support/scenarios.ts";
import { faultOf, write } from "../maps/fixtures.ts";

const robots = (count) => robotsAt(block([0.2, 0.2], count, 1, 0.17));
const goalsOf = (goals, count, map = { size: [20, 10] }) => parseScenario({ map, robots: robots(count), goals }).goals;
const sorted = (points) => points.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
const UNIT = [
  [1, 1],
  [3, 4],
];

test("seven robots stand on the corners, joints and bar of an H, the right way up", () => {
  expect(sorted(goalsOf({ text: "h", box: UNIT }, 7))).toEqual([
    [1, 1],
    [1, 2.5],
    [1, 4],
    [2, 2.5],
    [3, 1],
    [3, 2.5],
    [3, 4],
  ]);
  expect(sorted(goalsOf({ text: "Ĺ", box: UNIT }, 3))).toEqual([
    [1, 1],
    [1, 4],
    [3, 1],
  ]);
});

test("any word gets one goal for each robot, clear of each other and of the walls", () => {
  const map = { size: [60, 20], obstacles: [box(29, 9, 31, 11)] };
  fc.assert(
    fc.property(
      fc.stringMatching(/^[A-Z0-9?+][A-Z0-9 !?.+-]{0,5}$/),
      fc.integer({ min: 1, max: 80 }),
      (text, count) => {
        const { goals, map: built } = parseScenario({ map, robots: robots(count), goals: { text } });
        expect(goals).toHaveLength(count);
        const space = new FreeSpace(built);
        expect(goals.filter(([x, y]) => !space.contains(x, y) || space.clearance(x, y, 1) < 0.0799)).toEqual([]);
        const gaps = goals.flatMap(([x, y], at) =>
          goals.slice(0, at).map((other) => Math.hypot(other[0] - x, other[1] - y)),
        );
        expect(Math.min(...gaps)).toBeGreaterThanOrEqual(0.16);
      },
    ),
    { numRuns: 150 },
  );
});

describe("an SVG drawing", () => {
  const strokes = (inside) =>
    strokesOfSvg(`<svg xmlns="http://www.w3.org/2000/svg">${inside}</svg>`, (cause) => new Error(cause));
  const plain = (inside) =>
    JSON.parse(
      JSON.stringify(strokes(inside), (_, value) =>
        typeof value === "number" ? Math.round(value * 1e6) / 1e6 : value,
      ),
    );

  test.each([
    '<rect x="1" y="2" width="3" height="4px"/>',
    '<polygon points="1,2 4,2 4,6 1,6"/>',
    '<polyline points="1 2 4 2 4 6 1 6 1 2"/>',
    '<path d="m1 2h3v4H1z"/>',
    '<g transform="translate(1 2)"><g transform="scale(3,4)"><path d="M0 0L1 0 1 1 0 1Z"/></g></g>',
    '<defs><circle r="9"/></defs><g style="display: none"><text/></g><rect width="100%" height="100%"/><path d="M1 2H4V6H1Z"/>',
  ])("reads %s as the same rectangle, with y up", (inside) => {
    expect(plain(inside)).toEqual([
      [
        [1, -2],
        [4, -2],
        [4, -6],
        [1, -6],
        [1, -2],
      ],
    ]);
  });

  test("of a circle gives evenly spaced goals, from a file beside the scenario", () => {
    write(
      "art/ring.svg",
      '\ufeff<?xml version="1.0"?>\r\n<!DOCTYPE svg [<!ENTITY ns "x">]><svg xmlns="&ns;"><circle cx="5" cy="5" r="4"/></svg>',
    );
    const file = write(
      "art/ring.json",
      JSON.stringify({
        map: { size: [6, 6] },
        robots: robots(2),
        goals: {
          svg: "ring.svg",
          count: 12,
          box: [
            [1, 1],
            [5, 5],
          ],
        },
      }),
    );
    const { goals } = loadScenario(file);
    for (const [at, [x, y]] of goals.entries()) {
      expect(Math.hypot(x - 3, y - 3)).toBeCloseTo(2, 2);
      expect(Math.hypot(x - goals[(at + 1) % 12][0], y - goals[(at + 1) % 12][1])).toBeCloseTo(
        4 * Math.sin(Math.PI / 12),
        2,
      );
    }
  });
});

test.each([
  [{ text: "ok", svg: "a.svg" }, "goals: needs one of text and svg"],
  [{ txet: "ok" }, 'goals.txet: unknown key; did you mean "text"?'],
  [{ text: " " }, "goals.text: there is nothing to draw"],
  [{ text: "a€" }, 'there is no letter for "€"'],
  [{ text: "." }, "room for only 1 robots"],
  [
    {
      text: "H",
      box: [
        [1, 1],
        [1.1, 1.1],
      ],
    },
    "goals.box: too small: 7 robots need 0.32 by 0.48 m",
  ],
  [{ text: "HHHHHHHHHHHHHHHHHHHHHHHH", count: 900 }, "the map has no such place free"],
  [{ svg: "none.svg" }, "none.svg: no such file"],
  [{ svg: "<html/>" }, "not an SVG drawing"],
  [{ svg: "<svg><g></svg>" }, "not a valid SVG drawing: line 1"],
  [{ svg: '<svg><path d="M0 0 Q"/></svg>' }, "not a valid SVG drawing"],
  [{ svg: '<svg><path d="M0 0L1e99 0"/></svg>' }, "out of range"],
  [{ svg: '<svg><circle r="wide"/></svg>' }, "not a valid SVG drawing"],
  [{ svg: "<svg><text>hi</text></svg>" }, "convert it to paths"],
])("the goals %j are refused", (goals, cause) => {
  expect(faultOf(() => goalsOf(goals, 7))).toContain(cause);
});
