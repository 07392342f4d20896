import { expect, test } from "vitest";
import {
  decideNextStep,
  decideReplan,
  isLastChance,
  isUnanswered,
  isWorthPlanning,
} from "../../../../groundstation/station/missions/decide-replan.ts";

test.each([
  [{}, "drive on"],
  [{ standstill: 15 }, "drive on"],
  [{ standstill: 15.1 }, "standstill"],
  [{ standstill: 29, replans: 4 }, "drive on"],
  [{ standstill: 31, replans: 4 }, "standstill"],
  [{ isAnyMisplaced: true, standstill: 99 }, "misplaced"],
  [{ isAnyMisplaced: true, isPaused: true }, "drive on"],
  [{ hasEnded: true, isAnyMisplaced: true }, "done"],
  [{ hasEnded: true, fillsGoals: false }, "empty goals"],
])("a plan under way with %j: %s", (facts, decision) => {
  const well = { hasEnded: false, fillsGoals: true, isAnyMisplaced: false, isPaused: false };
  expect(decideReplan({ ...well, standstill: 0, replans: 0, ...facts })).toBe(decision);
});

test("a mission is given up later while a robot is finding itself", () => {
  expect([isLastChance(59, false), isLastChance(61, false)]).toEqual([false, true]);
  expect([isLastChance(149, true), isLastChance(151, true)]).toEqual([false, true]);
});

test("only a replan is given up because its robots do not get ready", () => {
  expect([isUnanswered(60, 1), isUnanswered(61, 1), isUnanswered(600, 0)]).toEqual([false, true, false]);
});

test.each([
  [[], { waited: 0 }, true],
  [["a"], { waited: 7 }, false],
  [["a"], { waited: 7, suspended: 1 }, true],
  [["a"], { waited: 9 }, true],
  [["a"], { previous: { at: 90, absent: ["a"] } }, false],
  [["a"], { previous: { at: 90, absent: ["b"] } }, true],
  [["a"], { previous: { at: 79, absent: ["a"] } }, true],
  [["a"], { previous: { at: 90, absent: ["a"] }, isLast: true }, true],
])("planning without %j, given %j: %s", (absent, waiting, isWorth) => {
  expect(isWorthPlanning({ at: 100, absent }, { waited: 30, isLast: false, suspended: 0, ...waiting })).toBe(isWorth);
});

test.each([
  [{ filled: 3 }, "drive"],
  [{ filled: 3, isLast: true }, "drive"],
  [{ filled: 3, missing: 0, replans: 20 }, "try later"],
  [{ filled: 3, replans: 20, isLast: true }, "give up"],
  [{ missing: 0, isLast: true }, "done"],
  [{}, "try later"],
  [{ isLast: true }, "give up"],
])("a new plan with %j: %s", (facts, step) => {
  expect(decideNextStep({ filled: 2, occupied: 2, missing: 1, replans: 0, isLast: false, ...facts })).toBe(step);
});
