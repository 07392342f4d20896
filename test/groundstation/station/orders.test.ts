import fc from "fast-check";
import { expect, test } from "vitest";
import { Orders } from "../../../groundstation/station/orders.ts";

const seconds = fc.double({ min: 0, max: 2e9, noNaN: true });
const numbers = fc.array(fc.oneof(fc.nat(9), fc.double({ noNaN: true })), { minLength: 5, maxLength: 5 });

test("nothing that a robot says, and no step of the clock, ends a stop or keeps the next from counting", () => {
  fc.assert(
    fc.property(seconds, seconds, fc.array(numbers), (first, second, reports) => {
      const orders = new Orders();
      orders.stop(first);
      for (const report of reports) orders.adopt(Float64Array.from(report));
      expect([orders.isStopped, orders.isPaused]).toEqual([true, true]);
      orders.release();
      expect([orders.isStopped, orders.isPaused]).toEqual([false, true]);
      orders.stop(second);
      expect(orders.isStopped).toBe(true);
    }),
  );
});

test("a stop is raised above a release that only a robot remembers", () => {
  const [station, robot] = [new Orders(), new Orders()];
  robot.stop(5000);
  robot.release();
  station.stop(10);
  robot.merge(station.numbers);
  expect(robot.isStopped).toBe(false);
  station.adopt(robot.numbers);
  expect(station.isObeyedBy(robot.numbers)).toBe(false);
  robot.merge(station.numbers);
  expect([robot.isStopped, station.isObeyedBy(robot.numbers)]).toEqual([true, true]);
});
