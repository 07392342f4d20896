// Scheduling as a system of differences. Time is an offset behind each robot's free run, known at some points of its
// route, the nodes. A zone is a choice between two sets of arcs, one for each robot that may go first.
import type { ZoneSide } from "../../model/plan/plan.ts";
import { mayLead, type Problem } from "./problem.ts";

/** The offset at `to` is at least that at `from`, and `weight` more. */
export interface Arc {
  from: number;
  to: number;
  weight: number;
}

/** With 0, a zone's first side goes first, or the robot goes before the obstacle. */
export type Option = 0 | 1;

/** Each option's arcs, or undefined if it is ruled out. */
export type Choice = [Arc[] | undefined, Arc[] | undefined];

/** The node whose offset is always 0. */
export const ORIGIN = 0;

export interface Model {
  /** Robot r has the nodes from `firstNode[r]` up to `firstNode[r + 1]`, in their order along its route, and at least one. */
  firstNode: number[];
  /** For each node: its robot, and by how much its offset may exceed that of the node before it. */
  owner: number[];
  room: number[];
  /** The problem's overlaps, and then its encounters. */
  choices: Choice[];
}

/** How one model reads a zone. */
export interface Reading {
  follow(first: ZoneSide, second: ZoneSide): Arc[];
  /** The nodes that settle when a robot enters its stretch, and when it has left it. */
  entry(side: ZoneSide): number;
  exit(side: ZoneSide): number;
}

export function choicesOf(problem: Problem, { follow, entry, exit }: Reading): Choice[] {
  const lead = (first: ZoneSide, second: ZoneSide): Arc[] | undefined =>
    mayLead(problem, first, second) ? follow(first, second) : undefined;
  return [
    ...problem.overlaps.map(([one, other]): Choice => [lead(one, other), lead(other, one)]),
    ...problem.encounters.map(
      ({ side, before, after }): Choice => [
        before >= 0 ? [{ from: exit(side), to: ORIGIN, weight: -before }] : undefined,
        after < Infinity ? [{ from: ORIGIN, to: entry(side), weight: after }] : undefined,
      ],
    ),
  ];
}

/** Numbers the nodes, given each robot's rooms. */
export function layNodes(rooms: number[][]): Omit<Model, "choices"> {
  const firstNode = [ORIGIN + 1];
  for (const own of rooms) firstNode.push(firstNode[firstNode.length - 1] + own.length);
  return {
    firstNode,
    owner: [-1, ...rooms.flatMap((own, robot) => own.map(() => robot))],
    room: [Infinity, ...rooms.flat()],
  };
}

/** The last index at which ascending values are at most `value`, or 0. */
export function lastUpTo(values: readonly number[], value: number): number {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >> 1;
    if (values[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

/** The robots of a choice. */
export function partiesOf({ overlaps, encounters }: Problem, choice: number): ZoneSide[] {
  return overlaps[choice] ?? [encounters[choice - overlaps.length].side];
}
