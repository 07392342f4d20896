import type { Pairing } from "./flow-network.ts";

export interface Threshold {
  /** A largest matching, with the least possible largest cost. */
  matching: Pairing[];
  /** That cost. */
  cost: number;
}

/** Admits pairings from the cheapest up, and enlarges the matching whenever a free robot can reach a free goal. */
export function findThreshold(robots: number, goals: number, pairings: readonly Pairing[]): Threshold {
  const admitted = Array.from({ length: robots }, (): Pairing[] => []);
  const ofRobot = new Array<Pairing | undefined>(robots).fill(undefined);
  const ofGoal = new Array<Pairing | undefined>(goals).fill(undefined);
  // The goals that free robots can reach by moving others on, and by which pairing.
  const reachedBy = new Array<Pairing | undefined>(goals).fill(undefined);
  let cost = 0;
  let room = Math.min(robots, goals);

  /** Follows pairings as far as they lead, and returns a free goal if it comes to one. */
  const explore = (pending: Pairing[]): number | undefined => {
    for (const pairing of pending) {
      if (reachedBy[pairing.goal]) continue;
      reachedBy[pairing.goal] = pairing;
      const holder = ofGoal[pairing.goal];
      if (!holder) return pairing.goal;
      for (const next of admitted[holder.robot]) if (!reachedBy[next.goal]) pending.push(next);
    }
    return undefined;
  };

  for (const pairing of pairings.toSorted((a, b) => a.cost - b.cost)) {
    admitted[pairing.robot].push(pairing);
    const held = ofRobot[pairing.robot];
    let goal = !held || reachedBy[held.goal] ? explore([pairing]) : undefined;
    if (goal === undefined) continue;
    while (goal !== undefined) {
      const taken = reachedBy[goal] as Pairing;
      ofGoal[goal] = taken;
      goal = ofRobot[taken.robot]?.goal;
      ofRobot[taken.robot] = taken;
    }
    cost = pairing.cost;
    if (--room === 0) break;
    // One more pairing enlarges a matching by one at most, so this finds no free goal.
    reachedBy.fill(undefined);
    const fromFree: Pairing[] = [];
    for (let robot = 0; robot < robots; robot++)
      if (!ofRobot[robot]) for (const own of admitted[robot]) fromFree.push(own);
    explore(fromFree);
  }
  return { matching: ofRobot.filter((pairing) => pairing !== undefined), cost };
}
