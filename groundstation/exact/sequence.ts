// The best order in which robots can pass one bottleneck, if each need only keep its distance from the one before it.
// That is a relaxation of the instantaneous model, and dynamic programming over subsets solves it exactly.
import { timeAt } from "../../planner-core/trajectory.ts";
import { arrival } from "../coordination/rehearsal.ts";
import { testPoints, weightAt } from "../fixed-path/instantaneous.ts";
import { mayLead, type Problem } from "../fixed-path/problem.ts";
import type { Bottleneck } from "./bottlenecks.ts";
import type { Orders } from "./milp.ts";

/** The work doubles with each robot. Of a larger crowd, those with the longest trips are taken. */
const MOST_ROBOTS = 16;
const MOST_LABELS = 4e6;

/** One way for a set of robots to have passed. */
interface Label {
  last: number;
  /** The last one's offset there, and the latest arrival so far or the sum of the offsets. */
  offset: number;
  cost: number;
  before: Label | undefined;
}

export interface Sequence {
  robots: number[];
  /** The least makespan, or the least sum of these robots' offsets. */
  cost: number;
  orders: Orders;
}

/** By how much the offset of the second at the bottleneck exceeds that of the first, at least. */
function separation(problem: Problem, { passages, choices }: Bottleneck, first: number, second: number): number {
  const [lead, follow] = [first, second].map((at) => {
    const sides = problem.overlaps[choices[first][second]];
    return sides[sides[0].robot === passages[at].robot ? 0 : 1];
  });
  if (!mayLead(problem, lead, follow)) return Infinity;
  // Offsets only grow, so the rule counts where the leader is past the place, and the follower is not.
  const from = Math.max(follow.enter, passages[first].s - follow.gap);
  const to = Math.min(passages[second].s, lead.exit - follow.gap);
  // It cannot be there before the leader in any case.
  const [ahead, behind] = [first, second].map((at) => timeAt(problem.free[passages[at].robot], passages[at].s));
  const weights =
    from <= to ? testPoints(problem, lead, follow, from, to).map((s) => weightAt(problem, lead, follow, s)) : [];
  return Math.max(ahead - behind, ...weights);
}

/** Undefined if it runs out of time or room. `most` is the cost of a known schedule. */
export function bestSequence(
  problem: Problem,
  bottleneck: Bottleneck,
  most: number,
  deadline: number,
): Sequence | undefined {
  const aloneOf = (at: number): number => arrival(problem.free[bottleneck.passages[at].robot]);
  const members = [...bottleneck.passages.keys()].sort((a, b) => aloneOf(b) - aloneOf(a)).slice(0, MOST_ROBOTS);
  const alone = members.map(aloneOf);
  const gaps = members.map((first) =>
    members.map((second) => (first === second ? 0 : separation(problem, bottleneck, first, second))),
  );
  const count = members.length;
  const isTotal = problem.objective === "total";

  let layer = new Map<number, Label[]>([[0, [{ last: -1, offset: 0, cost: 0, before: undefined }]]]);
  let made = 0;
  for (let passed = 0; passed < count; passed++) {
    const next = new Map<number, Label[]>();
    for (const [state, labels] of layer) {
      if (made > MOST_LABELS || performance.now() > deadline) return undefined;
      const set = Math.floor(state / count);
      for (let last = 0; last < count; last++) {
        if (set & (1 << last)) continue;
        const key = (set | (1 << last)) * count + last;
        for (const before of labels) {
          const offset = before.last < 0 ? 0 : Math.max(0, before.offset + gaps[before.last][last]);
          const cost = isTotal ? before.cost + offset : Math.max(before.cost, alone[last] + offset);
          const rivals = next.get(key) ?? [];
          if (cost > most + 1e-6 || rivals.some((rival) => rival.offset <= offset + 1e-9 && rival.cost <= cost + 1e-9))
            continue;
          next.set(key, [
            ...rivals.filter((rival) => rival.offset < offset || rival.cost < cost),
            { last, offset, cost, before },
          ]);
          made++;
        }
      }
    }
    layer = next;
  }

  let label = [...layer.values()].flat().sort((a, b) => a.cost - b.cost)[0] as Label | undefined;
  if (!label) return undefined;
  const { cost } = label;
  const order: number[] = [];
  for (; label?.before; label = label.before) order.unshift(members[label.last]);
  const orders: Orders = new Map();
  order.forEach((first, place) => {
    for (const second of order.slice(place + 1)) {
      const choice = bottleneck.choices[first][second];
      orders.set(choice, problem.overlaps[choice][0].robot === bottleneck.passages[first].robot ? 0 : 1);
    }
  });
  return { robots: members.map((at) => bottleneck.passages[at].robot), cost, orders };
}
