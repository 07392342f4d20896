// Robots that share no zone, even through others, are scheduled apart.

import type { Round, Zone, ZoneSide } from "../../model/plan/plan.ts";
import type { Overlap } from "../coordination/zones.ts";
import type { Problem } from "../scheduling/problem.ts";

export interface Component {
  /** Its robots' indices in the whole. */
  robots: number[];
  problem: Problem;
  round: Round;
}

/** The round's zones are the problem's overlaps, in the same order. */
export function splitUp(problem: Problem, round: Round): Component[] {
  const roots = [...problem.robots.keys()];
  const rootOf = (robot: number): number => {
    let root = robot;
    for (; roots[root] !== root; root = roots[root]) roots[root] = roots[roots[root]];
    return root;
  };
  for (const [one, other] of problem.overlaps) roots[rootOf(one.robot)] = rootOf(other.robot);

  const parts = new Map<number, Component>();
  const local = problem.robots.map((robot, index) => {
    const empty = { robots: [], routes: [], lengths: [], free: [], headways: [], overlaps: [], encounters: [] };
    const part = parts.get(rootOf(index)) ?? {
      robots: [],
      problem: { ...problem, ...empty },
      round: { legs: [], zones: [], holds: [] },
    };
    parts.set(rootOf(index), part);
    part.problem.robots.push(robot);
    part.problem.routes.push(problem.routes[index]);
    part.problem.lengths.push(problem.lengths[index]);
    part.problem.free.push(problem.free[index]);
    part.problem.headways.push(problem.headways[index]);
    part.round.legs.push(round.legs[index]);
    return part.robots.push(index) - 1;
  });
  const partOf = ({ robot }: { robot: number }): Component => parts.get(rootOf(robot)) as Component;
  for (const sides of problem.overlaps)
    partOf(sides[0]).problem.overlaps.push(sides.map((side) => renamed(side, local)) as Overlap);
  for (const each of problem.encounters)
    partOf(each.side).problem.encounters.push({ ...each, side: renamed(each.side, local) });
  for (const zone of round.zones) partOf(zone.higher).round.zones.push(renamedZone(zone, local));
  for (const hold of round.holds) partOf(hold).round.holds.push(renamed(hold, local));
  return [...parts.values()];
}

/** The legs keep their goals from the whole round. */
export function joinUp(whole: Round, parts: Pick<Component, "robots" | "round">[]): Round {
  const legs = [...whole.legs];
  for (const { robots, round } of parts) {
    robots.forEach((robot, at) => {
      legs[robot] = { ...round.legs[at], goal: legs[robot].goal };
    });
  }
  return {
    legs,
    zones: parts.flatMap(({ robots, round }) => round.zones.map((zone) => renamedZone(zone, robots))),
    holds: parts.flatMap(({ robots, round }) => round.holds.map((hold) => renamed(hold, robots))),
  };
}

const renamed = <Item extends Pick<ZoneSide, "robot">>(item: Item, names: number[]): Item => ({
  ...item,
  robot: names[item.robot],
});

const renamedZone = ({ higher, lower, order }: Zone, names: number[]): Zone => ({
  higher: renamed(higher, names),
  lower: renamed(lower, names),
  order,
});
