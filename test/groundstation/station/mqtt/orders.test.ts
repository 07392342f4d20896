import fc from "fast-check";
import { expect, test } from "vitest";
import { systemClock } from "../../../../groundstation/base/clock.ts";
import { Random } from "../../../../groundstation/base/random.ts";
import { decode, encode, fleetTopicOf } from "../../../../groundstation/robots/wire.ts";
import { VirtualNetwork } from "../../../../groundstation/simulation/simulator/virtual-network.ts";
import { stopDirectly } from "../../../../groundstation/station/mqtt/direct-stop.ts";
import { Orders } from "../../../../groundstation/station/mqtt/orders.ts";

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

test("a direct stop outnumbers a release from a station whose clock was ahead", async () => {
  const network = new VirtualNetwork(systemClock, new Random(1));
  const bus = await network.connectBus();
  const topic = fleetTopicOf("lab", "control");
  bus.publish(topic, encode(Float64Array.of(9e12, 9e12, 9e12, 9e12, 0)), true);
  await stopDirectly(bus, "lab", 0);
  const kept = await new Promise((hear) => bus.subscribe([topic], (_, payload) => hear(decode(payload))));
  expect([...kept]).toEqual([9e12 + 1, 9e12, 9e12 + 1, 9e12, 0]);
});
