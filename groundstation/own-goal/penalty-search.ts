// `Replan` of Čáp et al.: A* on the graph with time in steps, for the least arrival time plus weighted penalty.
import { norm } from "../geometry/distance.ts";
import { Heap } from "../heap.ts";
import type { Board } from "./board.ts";
import { Crowd } from "./crowd.ts";
import { NO_LENGTH } from "./graph.ts";
import { type Motion, motionOf, type Stop } from "./motion.ts";

/** Samples of the penalty for each spacing of the graph, and for each step of time. */
const [SAMPLES, SAMPLES_A_STEP] = [4, 3];
const MOST_STATES = 300_000;

interface State {
  vertex: number;
  /** When it could be at rest there. */
  time: number;
  cost: number;
  /** The direction of its last move, and whether it is still rolling. */
  ux: number;
  uy: number;
  isRolling: boolean;
  hasLeft: boolean;
  parent?: State;
  /** When it left the parent, if it had stopped there. */
  left?: number;
  isLast?: boolean;
}

/** A better draft for the robot than the one that it has, or else that one. */
export function searchWithPenalty(
  board: Board,
  robot: number,
  drafts: readonly (Motion | undefined)[],
  weight: number,
): Motion {
  const { graph, paces, goals, traffic } = board;
  const { x, y, firstEdge, target, length } = graph;
  const [pace, goal, draft] = [paces[robot], goals[robot], drafts[robot] as Motion];
  const others = drafts.filter((motion): motion is Motion => motion !== undefined && motion !== draft);
  const crowd = new Crowd(pace, others, graph.spacing / pace.speed / SAMPLES);
  const tick = SAMPLES_A_STEP * crowd.step;
  const field = goal < 0 ? undefined : graph.distancesTo(goal, robot);
  const staying = (vertex: number, from: number, until: number): number =>
    weight * crowd.penaltyAlong(x[vertex], y[vertex], x[vertex], y[vertex], from, until);
  const end = crowd.horizon + tick;
  const known = draft.pieces.reduce((cost, { x, y, ux, uy, length, from, until }) => {
    const to = until === Infinity ? Math.max(end, from) : until;
    return cost + weight * crowd.penaltyAlong(x, y, x + ux * length, y + uy * length, Math.max(0, from), to);
  }, draft.arrival);

  const states: State[] = [];
  const heap = new Heap();
  const costs = new Map<number, number>();
  const keyOf = (vertex: number, time: number): number => Math.round(Math.min(time, end) / tick) * x.length + vertex;
  const restOf = (vertex: number): number => (field ? field[vertex] / pace.speed : 0);
  const isGain = (vertex: number, time: number, cost: number): boolean =>
    cost + restOf(vertex) < known - 1e-6 && cost < (costs.get(keyOf(vertex, time)) ?? Infinity);
  const push = (state: State): void => {
    if (!isGain(state.vertex, state.time, state.cost)) return;
    costs.set(keyOf(state.vertex, state.time), state.cost);
    heap.push(states.push(state) - 1, state.cost + restOf(state.vertex));
  };

  const { heading } = pace.robot;
  push({
    vertex: robot,
    time: 0,
    cost: 0,
    ux: Math.cos(heading),
    uy: Math.sin(heading),
    isRolling: false,
    hasLeft: false,
  });
  while (heap.size > 0 && states.length < MOST_STATES) {
    const state = states[heap.pop()];
    const { vertex, time, cost } = state;
    if (state.isLast) return motionOf(pace, stopsOf(state, x, y), board.hop, goal >= 0);
    if (cost > (costs.get(keyOf(vertex, time)) as number)) continue;
    traffic.work += (firstEdge[vertex + 1] - firstEdge[vertex]) * (4 + others.length);
    if (restOf(vertex) <= NO_LENGTH) {
      const total = cost + staying(vertex, time, end);
      if (total < known - 1e-6) heap.push(states.push({ ...state, isLast: true }) - 1, total);
    }
    if (time < end)
      push({
        ...state,
        time: time + tick,
        cost: cost + tick + staying(vertex, time, time + tick),
        isRolling: false,
        parent: state,
        left: undefined,
      });
    const facing = Math.atan2(state.uy, state.ux);
    for (let edge = firstEdge[vertex]; edge < firstEdge[vertex + 1]; edge++) {
      const next = target[edge];
      if (!graph.fits[robot][edge] || length[edge] <= NO_LENGTH) continue;
      const ux = (x[next] - x[vertex]) / length[edge];
      const uy = (y[next] - y[vertex]) / length[edge];
      const isOnward = state.isRolling && norm(ux - state.ux, uy - state.uy) < 1e-9;
      const left = isOnward ? undefined : time + pace.pause(facing, ux, uy, !state.hasLeft);
      const there = (left === undefined ? time : left + pace.ramps) + length[edge] / pace.speed;
      if (!isGain(next, there, cost + there - time)) continue;
      const passing = there - pace.ramps / 2;
      const began = passing - length[edge] / pace.speed;
      const penalty =
        weight * crowd.penaltyAlong(x[vertex], y[vertex], x[next], y[next], began, passing) +
        (isOnward ? 0 : staying(vertex, Math.max(0, time - pace.ramps / 2), began));
      push({
        vertex: next,
        time: there,
        cost: cost + there - time + penalty,
        ux,
        uy,
        isRolling: true,
        hasLeft: true,
        parent: state,
        left,
      });
    }
  }
  return draft;
}

function stopsOf(last: State, x: Float64Array, y: Float64Array): Stop[] {
  const stops = [{ x: x[last.vertex], y: y[last.vertex], leave: Infinity }];
  for (let state = last; state.parent; state = state.parent) {
    if (state.left !== undefined)
      stops.push({ x: x[state.parent.vertex], y: y[state.parent.vertex], leave: state.left });
  }
  return stops.reverse();
}
