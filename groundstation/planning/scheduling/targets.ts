// For the makespan: every robot is given a time by which it must arrive, and the search jumps back over whatever makes one late.
import { arrival } from "../coordination/rehearsal.ts";
import { type Choice, type Model, ORIGIN } from "./model.ts";
import type { Offsets } from "./offsets.ts";
import { PassingOrders, type Policy } from "./passing-orders.ts";
import type { Problem } from "./problem.ts";

/** A schedule in which all arrive by `target`, if that much `work` finds one. */
export function meetTarget(
  { free }: Problem,
  model: Model,
  policy: Policy,
  target: number,
  work: number,
): Offsets | undefined {
  const deadlines = free.map(
    (run, robot): Choice => [
      [{ from: model.firstNode[robot + 1] - 1, to: ORIGIN, weight: arrival(run) - target }],
      undefined,
    ],
  );
  const orders = new PassingOrders({ ...model, choices: [...model.choices, ...deadlines] });
  return orders.search(policy, work) ? orders.offsets : undefined;
}
