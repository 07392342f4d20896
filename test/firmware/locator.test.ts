import { afterEach, expect, test, vi } from "vitest";
import { createLocator } from "../../firmware/locator.ts";

const LINK = { roundTrip: 0, isQuick: () => true };

afterEach(() => vi.unstubAllGlobals());

/** A robot that drives along x at 0.2 m/s. */
function driving() {
  const robot = { now: 0, x: 0, turn: 0, isLost: false };
  vi.stubGlobal("getTime", () => robot.now);
  const board = { motorLag: 0.01, drive: (_forward, _across, turn) => Object.assign(robot, { turn }) };
  const pose = createLocator(board, () => Object.assign(robot, { isLost: true }));
  const run = (seconds, headingSeen = undefined) => {
    for (let tick = 0; tick < seconds * 10; tick++) {
      robot.now += 0.1;
      pose.tick();
      if (headingSeen !== undefined) pose.hear(Float64Array.of(robot.now, 0, robot.x, 0, headingSeen), 0.1, LINK);
    }
  };
  run(2, 0);
  pose.hand((x) => {
    robot.x = x;
    pose.aim(0.2, 0);
  });
  return { robot, pose, run };
}

test("a long way without a usable fix does not turn the learning of the veer round", () => {
  const { robot, run } = driving();
  run(20);
  run(0.1, 0);
  run(0.2, 0.05);
  // It has turned left by itself, so it steers right.
  expect(robot.turn).toBeLessThan(0);
});

test("a jump of the clock just as the motors are cut is not taken for driving", () => {
  const { robot, pose, run } = driving();
  run(1, 0);
  pose.hand(undefined);
  robot.now += 250;
  pose.tick();
  expect([robot.isLost, pose.seenAt]).toEqual([true, -Infinity]);
});

test("ticks that are late now and then are no jump of the clock, and ticks that stay late are", () => {
  const { robot, pose, run } = driving();
  const tickAfter = (...gaps) => {
    for (const gap of gaps) {
      robot.now += gap;
      pose.tick();
    }
  };
  run(1, 0);
  for (let spell = 0; spell < 5; spell++) tickAfter(0.19, 0.1, 0.1, 0.1, 0.01, 0.1);
  expect(robot.isLost).toBe(false);
  tickAfter(0.19, ...Array(7).fill(0.1));
  expect(robot.isLost).toBe(true);
});
