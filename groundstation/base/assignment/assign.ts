// Each `assign` function pairs as many robots with goals as the pairings allow, and returns each robot's goal or -1.
import { FlowNetwork, type Pairing } from "./flow-network.ts";
import { findThreshold } from "./threshold.ts";

export const countAssigned = (goals: number[]): number => goals.filter((goal) => goal >= 0).length;

/** The least sum of costs. */
export function assignLeastTotal(robots: number, goals: number, pairings: readonly Pairing[]): number[] {
  const network = new FlowNetwork(robots, goals, pairings);
  pairings.forEach(({ cost }, arc) => {
    network.weight[arc] = cost;
  });
  while (network.augment(network.source, new Set([network.sink])));
  return network.matching();
}

/**
 * The least largest cost, then the least second largest, and so on: Turpin et al., section 3.3. It only compares costs,
 * so it is exact where a sum of high powers would lose the small ones. From the top down, each cost is used as few
 * times as possible, and then every arc is frozen whose change would undo that.
 */
export function assignBottleneck(robots: number, goals: number, pairings: readonly Pairing[]): number[] {
  const threshold = findThreshold(robots, goals, pairings);
  const sorted = pairings.filter(({ cost }) => cost <= threshold.cost).sort((a, b) => a.cost - b.cost);
  const network = new FlowNetwork(robots, goals, sorted);
  const matched = new Set(threshold.matching);
  sorted.forEach((pairing, arc) => {
    if (matched.has(pairing)) network.take(arc);
  });
  for (let end = sorted.length; end > 0; ) {
    const level: number[] = [];
    const { cost } = sorted[end - 1];
    for (; end > 0 && sorted[end - 1].cost === cost; end--) if (!network.frozen[end - 1]) level.push(end - 1);
    useFewest(network, level);
  }
  return network.matching();
}

function useFewest(network: FlowNetwork, level: number[]): void {
  const released = level.filter((arc) => network.used[arc]);
  for (const arc of level) {
    network.weight[arc] = 1;
    network.used[arc] = 0;
  }
  const vacant = new Set(released.map((arc) => network.to[arc]));
  for (const arc of released) network.augment(network.from[arc], vacant);

  // By complementary slackness, the best matchings differ only on arcs of reduced weight 0.
  const freezeSlack = (arc: number): void => {
    if (network.reducedWeight(arc) !== 0) network.frozen[arc] = 1;
  };
  level.forEach(freezeSlack);
  for (const node of network.shifted) network.arcsAt[node].forEach(freezeSlack);
  for (const node of network.shifted) network.potential[node] = 0;
  for (const arc of level) network.weight[arc] = 0;
  network.shifted.clear();
}
