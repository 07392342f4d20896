import { afterEach, expect, test, vi } from "vitest";
import { createLocator } from "../../firmware/locator.ts";

const LINK = { roundTrip: 0, isQuick: () => true };

afterEach(() => vi.unstubAllGlobals());

/** A robot that has stood for a while, and is about to drive along x at 0.2 m/s. */
function driving() {
  const robot = { now: 0, x: 0, turn: 0, isLost: false, news: 0 };
  let timeouts = [];
  vi.stubGlobal("getTime", () => robot.now);
  vi.stubGlobal("setTimeout", (run, _delay, ...values) => timeouts.push(() => run(...values)));
  vi.stubGlobal("E", { kickWatchdog: () => {}, clip: (value, least, most) => Math.min(most, Math.max(least, value)) });
  const board = { motorLag: 0.02, drive: (_forward, _across, turn) => Object.assign(robot, { turn }) };
  const pose = createLocator(
    board,
    () => robot.news++,
    () => Object.assign(robot, { isLost: true }),
  );
  /** `see` gives a fix's x, y and heading, in each tick. */
  const run = (seconds, see = undefined) => {
    for (let tick = 0; tick < seconds * 10; tick++) {
      robot.now += 0.1;
      pose.tick();
      if (see) pose.hear(Float64Array.of(robot.now, 0, ...see()), LINK);
      for (let turn = 0; turn < 2; turn++) {
        const due = timeouts;
        timeouts = [];
        for (const timeout of due) timeout();
      }
    }
  };
  const asReckoned = () => [robot.x, 0, 0];
  run(2, asReckoned);
  pose.hand((x) => {
    robot.x = x;
    pose.aim(0.2, 0);
  });
  const tickAfter = (...gaps) => {
    for (const gap of gaps) {
      robot.now += gap;
      pose.tick();
    }
  };
  return { robot, pose, run, asReckoned, tickAfter };
}

test("a long way without a usable fix does not turn the learning of the veer round", () => {
  const { robot, run, asReckoned } = driving();
  run(2);
  run(0.1, asReckoned);
  run(0.2, () => [robot.x, 0, 0.03]);
  // It has turned left by itself, so it steers right.
  expect(robot.turn).toBeLessThan(0);
});

test.each([
  ["another robot's place", [1, 0.3, 0]],
  ["a marker turned round", [0.2, 0, 3.14]],
])("%s is a jolt, and is believed only when a third fix shows it", (_, seen) => {
  const { robot, pose, run, asReckoned } = driving();
  run(1, asReckoned);
  pose.hand(undefined);
  run(1, asReckoned);
  const [before, news] = [pose.seenAt, robot.news];
  run(0.2, () => seen);
  expect([pose.isJolted, pose.seenAt, robot.news - news]).toEqual([true, before, 2]);
  run(0.1, () => seen);
  expect([pose.x, pose.y, Math.abs(pose.heading)]).toEqual(seen.map((value) => expect.closeTo(value, 2)));
});

test("being carried about is not taken for a noisy camera", () => {
  const { robot, pose, run, asReckoned } = driving();
  pose.hand(undefined);
  run(1, asReckoned);
  const { positionNoise } = pose;
  run(10, () => [robot.now, 1, 0]);
  expect(pose.positionNoise).toBeLessThanOrEqual(positionNoise);
});

test("a body that is held is believed at once, and the hold teaches nothing about its motors", () => {
  const { robot, pose, run, asReckoned } = driving();
  run(2, asReckoned);
  const held = robot.x;
  run(0.3);
  run(0.1, () => [held, 0, 0]);
  expect([pose.isJolted, pose.x]).toEqual([true, expect.closeTo(held, 2)]);
  run(3, () => [held, 0, 0]);
  expect(pose.effort).toBeCloseTo(1, 1);
});

test("a jump of the clock just as the motors are cut is not taken for driving", () => {
  const { robot, pose, run, asReckoned, tickAfter } = driving();
  run(1, asReckoned);
  pose.hand(undefined);
  tickAfter(250);
  pose.correct(0, 0, 0, 0, 0);
  expect([robot.isLost, pose.seenAt, pose.x]).toEqual([true, -Infinity, expect.closeTo(robot.x, 1)]);
});

test("ticks that are late now and then are no jump of the clock, and ticks that stay late are", () => {
  const { robot, pose, run, asReckoned, tickAfter } = driving();
  run(1, asReckoned);
  for (let spell = 0; spell < 5; spell++) tickAfter(0.19, 0.1, 0.1, 0.1, 0.01, 0.1);
  expect(robot.isLost).toBe(false);
  tickAfter(0.19, 0.1);
  run(0.5, asReckoned);
  expect([robot.isLost, pose.jump]).toEqual([false, expect.closeTo(0.09)]);
  run(2.5, asReckoned);
  expect(robot.isLost).toBe(true);
});
