import { expect, test } from "vitest";
import { Reporter } from "../../../groundstation/tracking/reporter.ts";

const SETUP = { delay: 0.1, worn: [{ robot: "a" }, { robot: "b" }] };
const reading = (changes) => ({
  isNew: true,
  robots: [{ id: "a", x: 1, y: 2, heading: 3 }],
  unseen: [],
  problems: [],
  ...changes,
});
const parsed = (reports) => reports.map(([id, json]) => [id, JSON.parse(json)]);

test("a position carries the camera's delay, the tracker's own, and its noise", () => {
  const quality = { noise: { position: 0.0012, heading: 0.01 }, calibration: { error: 0.002 } };
  expect(parsed(new Reporter(SETUP).report(reading(quality), 50, 50.02))).toEqual([
    ["a", { x: 1, y: 2, heading: 3, time: 49.9, age: 0.12, noise: 0.0012, headingNoise: 0.01, error: 0.002 }],
  ]);
});

test("a repeated picture gives no position, nor does one that took too long", () => {
  expect(new Reporter(SETUP).report(reading({ isNew: false }), 50, 50)).toEqual([]);
  const problem = { problem: expect.stringContaining("too old") };
  expect(parsed(new Reporter(SETUP).report(reading(), 50, 53))).toEqual([
    ["a", problem],
    ["b", problem],
  ]);
});

test("a marker that is hidden for a moment is no news, and a lasting problem is told once a second", () => {
  const reporter = new Reporter(SETUP);
  const hidden = reading({ robots: [], unseen: [{ id: "b", cause: "hidden", isCommon: true }] });
  expect([0, 0.5, 1, 1.5, 2].map((time) => reporter.report(hidden, time, time).length)).toEqual([0, 0, 1, 0, 1]);
  expect([reporter.problems(2), reporter.problems(6)]).toEqual([["robot b: hidden"], []]);
});
