import fc from "fast-check";
import { expect, test } from "vitest";
import { createSubscriptions } from "../../firmware/subscriptions.ts";
import { createGates } from "../../planner-core/gates.ts";
import { Order } from "../../planner-core/zones.ts";

test("at most four neighbours are heard, and always the one that holds the robot, also among equal gates", () => {
  const bursts = fc.array(fc.array(fc.tuple(fc.nat(7), fc.nat(3)), { maxLength: 5 }), { maxLength: 20 });
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 8 }), bursts, (count, steps) => {
      const zones = Array.from({ length: count }, (_, neighbour) => [
        neighbour,
        neighbour,
        Order.Theirs,
        0,
        9,
        0,
        0,
        3,
        0,
      ]);
      const gates = createGates(Float64Array.from(zones.flat()), count);
      const heard = new Set();
      const watch = createSubscriptions(
        gates,
        5,
        (neighbour) => heard.add(neighbour),
        (neighbour) => heard.delete(neighbour),
      );
      for (const reports of steps) {
        for (const [neighbour, passed] of reports) if (heard.has(neighbour)) gates.report(neighbour, passed);
        watch(0);
        expect(heard.size).toBeLessThanOrEqual(4);
        if (gates.nearest() < Infinity) expect([...heard]).toContain(gates.queue[0]);
      }
      for (let call = 0; call < 20; call++) watch(-Infinity);
      expect([...heard]).toEqual([]);
    }),
    { numRuns: 500 },
  );
});
