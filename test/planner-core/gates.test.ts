import fc from "fast-check";
import { expect, test } from "vitest";
import { createGates } from "../../planner-core/gates.ts";
import { Order } from "../../planner-core/zones.ts";

const pack = (zones) =>
  Float64Array.from(
    zones.flatMap(({ neighbour, order, enter, gap, theirExit }, id) => [
      neighbour,
      id,
      order,
      enter,
      0,
      gap,
      0,
      theirExit,
      0,
    ]),
  );

test("a gate holds at the zone's entry, follows the leader at the gap, and opens when the leader is through", () => {
  const gates = createGates(pack([{ neighbour: 0, order: Order.Theirs, enter: 1, gap: 0.5, theirExit: 4 }]), 1);
  const limits = [0, 1.4, 2, 1, 3.9, 4, 2].map((passed) => {
    gates.report(0, passed);
    return gates.nearest();
  });
  expect(limits).toEqual([1, 1, 1.5, 1.5, 3.4, Infinity, Infinity]);
});

test("an open zone stays shut until it is settled, whatever the neighbour reports", () => {
  const open = { neighbour: 0, order: Order.Open, gap: 9, theirExit: 4 };
  const gates = createGates(
    pack([
      { ...open, enter: 1 },
      { ...open, enter: 2 },
    ]),
    1,
  );
  gates.report(0, 3);
  expect(gates.nearest()).toBe(1);
  gates.settle(0, Float32Array.of(1), Order.Theirs, Order.Mine);
  expect(gates.nearest()).toBe(2);
});

test("a hold is no gate, and a robot without neighbours has none", () => {
  expect(createGates(pack([{ neighbour: -1, order: Order.Hold, enter: 1, gap: 0, theirExit: 9 }]), 0).nearest()).toBe(
    Infinity,
  );
});

test("after any reports in any order, the limit is that of each neighbour's greatest", () => {
  const neighbour = fc.nat(5);
  const zone = fc.record({
    neighbour,
    order: fc.constantFrom(Order.Open, Order.Mine, Order.Theirs, Order.Theirs),
    enter: fc.nat(20),
    gap: fc.nat(10),
    theirExit: fc.integer({ min: 1, max: 30 }),
  });
  fc.assert(
    fc.property(
      fc.array(zone, { maxLength: 12 }),
      fc.array(fc.tuple(neighbour, fc.nat(35)), { maxLength: 40 }),
      (drawn, reports) => {
        const zones = drawn.toSorted((a, b) => a.enter - b.enter);
        const gates = createGates(pack(zones), 6);
        const greatest = new Array(6).fill(0);
        const limitOf = ({ neighbour, order, enter, gap, theirExit }) => {
          if (order === Order.Open) return enter;
          return order === Order.Mine || greatest[neighbour] >= theirExit
            ? Infinity
            : Math.max(enter, greatest[neighbour] - gap);
        };
        for (const [from, passed] of [[0, 0], ...reports]) {
          gates.report(from, passed);
          greatest[from] = Math.max(greatest[from], passed);
          expect(gates.nearest()).toBe(Math.min(...zones.map(limitOf)));
        }
      },
    ),
    { numRuns: 500 },
  );
});
