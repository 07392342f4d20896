// The best order in which robots can pass one bottleneck, with all other zones left out: a relaxation of the instantaneous
// model. Branch and bound solves it, on bounds from dynamic programming over subsets.
import { timeAt } from "../../../planner-core/trajectory.ts";
import { arrival } from "../coordination/rehearsal.ts";
import { testPoints, weightAt } from "../scheduling/instantaneous.ts";
import { mayLead, type Problem } from "../scheduling/problem.ts";
import type { Bottleneck } from "./bottlenecks.ts";
import type { ChosenOptions } from "./milp.ts";

/** The work doubles with each robot. Of a larger crowd, those with the longest trips are taken. */
const MOST_ROBOTS = 17;
const MOST_BRANCHES = 4e6;

export interface Sequence {
  robots: number[];
  /** No order has a smaller makespan, or a smaller sum of these robots' offsets. */
  cost: number;
  /** The best order found, if any is better than the known schedule. */
  orders?: ChosenOptions;
}

/**
 * By how much the offset of the second at the bottleneck exceeds that of the first, at least. Or, `isUnbroken`, by how
 * much it must if neither slows down within their zone.
 */
function separation(
  problem: Problem,
  { passages, choices }: Bottleneck,
  first: number,
  second: number,
  isUnbroken: boolean,
): number {
  const [lead, follow] = [first, second].map((at) => {
    const sides = problem.overlaps[choices[first][second]];
    return sides[sides[0].robot === passages[at].robot ? 0 : 1];
  });
  if (!mayLead(problem, lead, follow)) return Infinity;
  // Offsets only grow, so the rule counts where the leader is past the place, and the follower is not.
  const from = Math.max(follow.enter, isUnbroken ? 0 : passages[first].s - follow.gap);
  const to = Math.min(isUnbroken ? Infinity : passages[second].s, lead.exit - follow.gap);
  // It cannot be there before the leader in any case.
  const [ahead, behind] = [first, second].map((at) => timeAt(problem.free[passages[at].robot], passages[at].s));
  const weights =
    from <= to ? testPoints(problem, lead, follow, from, to).map((s) => weightAt(problem, lead, follow, s)) : [];
  return Math.max(ahead - behind, ...weights);
}

/**
 * At `set * count + last`: the least that a set of robots adds to the cost after `last`, counted from its offset, if each
 * need only keep its distance from the one just before it.
 */
function costsToGo(gaps: number[][], alone: number[], isTotal: boolean): Float64Array {
  const count = alone.length;
  const costs = new Float64Array(count << count);
  for (let set = 0; set < 1 << count; set++) {
    const members = [...alone.keys()].filter((member) => set & (1 << member));
    const weight = isTotal ? members.length : 1;
    for (let last = 0; last < count; last++) {
      if (set & (1 << last)) continue;
      let least = set ? Infinity : 0;
      for (const next of members)
        least = Math.min(least, weight * gaps[last][next] + costs[(set ^ (1 << next)) * count + next]);
      costs[set * count + last] = isTotal ? least : Math.max(least, alone[last]);
    }
  }
  return costs;
}

/**
 * `most` is the cost of a known schedule. With `isUnbroken` the cost is no bound, but where speeds differ the order is a
 * better one to drive.
 */
export function bestSequence(
  problem: Problem,
  bottleneck: Bottleneck,
  most: number,
  deadline: number,
  isUnbroken = false,
): Sequence {
  const aloneOf = (at: number): number => arrival(problem.free[bottleneck.passages[at].robot]);
  const members = [...bottleneck.passages.keys()].sort((a, b) => aloneOf(b) - aloneOf(a)).slice(0, MOST_ROBOTS);
  const alone = members.map(aloneOf);
  const gaps = members.map((first) =>
    members.map((second) => (first === second ? 0 : separation(problem, bottleneck, first, second, isUnbroken))),
  );
  const count = members.length;
  const isTotal = problem.objective === "total";
  const toGo = costsToGo(gaps, alone, isTotal);

  let best = { cost: most, order: [] as number[] };
  /** The least bound of the branches that there was no time for. */
  let unseen = Infinity;
  let branches = 0;
  /** `offsets` are the least that those who are `left` can have after this order. */
  const branch = (order: number[], left: number, offsets: number[], cost: number): void => {
    if (left === 0) best = { cost, order };
    if (++branches % 1000 === 0 && performance.now() > deadline) branches = Infinity;
    const waiting = [...offsets.keys()].filter((member) => left & (1 << member));
    const children = waiting.map((next) => {
      const rest = toGo[(left ^ (1 << next)) * count + next];
      return {
        next,
        bound: isTotal ? cost + waiting.length * offsets[next] + rest : Math.max(cost, offsets[next] + rest),
      };
    });
    for (const { next, bound } of children.sort((a, b) => a.bound - b.bound)) {
      if (!(bound < best.cost - 1e-6)) break;
      if (branches > MOST_BRANCHES) unseen = Math.min(unseen, bound);
      else {
        const after = offsets.map((offset, member) => Math.max(offset, offsets[next] + gaps[next][member]));
        branch(
          [...order, next],
          left ^ (1 << next),
          after,
          isTotal ? cost + offsets[next] : Math.max(cost, alone[next] + offsets[next]),
        );
      }
    }
  };
  branch([], (1 << count) - 1, new Array(count).fill(0), 0);

  const orders: ChosenOptions = new Map();
  best.order.forEach((first, place) => {
    for (const second of best.order.slice(place + 1)) {
      const choice = bottleneck.choices[members[first]][members[second]];
      orders.set(choice, problem.overlaps[choice][0].robot === bottleneck.passages[members[first]].robot ? 0 : 1);
    }
  });
  const robots = members.map((at) => bottleneck.passages[at].robot);
  return { robots, cost: Math.min(best.cost, unseen), orders: orders.size > 0 ? orders : undefined };
}
