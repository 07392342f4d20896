// `Replan` of Čáp et al.: A* on the graph with time in steps, for the least arrival time plus weighted penalty.
import { Heap } from "../../base/heap.ts";
import { type Motion, motionOf, type Stop } from "./motion.ts";
import type { PartialPlan } from "./partial-plan.ts";
import { PenaltyField } from "./penalty-field.ts";
import { NO_LENGTH } from "./search-graph.ts";

const MOST_STATES = 300_000;
/** Seconds. A smaller gain is none. */
const ROUNDING = 1e-6;

interface State {
  vertex: number;
  time: number;
  cost: number;
  parent: State | undefined;
  /** Whether the robot stays there for good. */
  isLast: boolean;
}

/** A better draft for the robot than the one that it has, or else that one. */
export function searchWithPenalty(
  partial: PartialPlan,
  robot: number,
  drafts: readonly (Motion | undefined)[],
  weight: number,
  notBefore: number,
): Motion {
  const { graph, goals, reservations } = partial;
  const { x, y, firstEdge, target, length } = graph;
  const [goal, draft] = [goals[robot], drafts[robot] as Motion];
  const { agent } = draft.actions[0];
  const others = drafts.filter((motion): motion is Motion => motion !== undefined && motion !== draft);
  const penalties = new PenaltyField(agent, others, Math.min(graph.spacing, agent.radius) / agent.speed / 1.5);
  const { step, horizon } = penalties;
  const end = horizon + step;
  const field = goal < 0 ? undefined : graph.distancesTo(goal, robot);
  const penalty = (from: number, to: number, time: number, until: number): number =>
    weight * penalties.penaltyAlong(x[from], y[from], x[to], y[to], time, until);
  const known = draft.actions.reduce((cost, { x, y, ux, uy, length, from, until }) => {
    const to = until === Infinity ? Math.max(end, from) : until;
    return cost + weight * penalties.penaltyAlong(x, y, x + ux * length, y + uy * length, Math.max(0, from), to);
  }, draft.arrival - ROUNDING);

  const states: State[] = [];
  const heap = new Heap();
  const costs = new Map<number, number>();
  const keyOf = (vertex: number, time: number): number => Math.round(Math.min(time, end) / step) * x.length + vertex;
  const restOf = (vertex: number): number => (field ? field[vertex] / agent.speed : 0);
  const go = (parent: State, vertex: number, seconds: number): void => {
    const time = parent.time + seconds;
    const most = Math.min(known - restOf(vertex), costs.get(keyOf(vertex, time)) ?? Infinity);
    if (parent.cost + seconds >= most) return;
    const cost = parent.cost + seconds + penalty(parent.vertex, vertex, parent.time, time);
    if (cost >= most) return;
    costs.set(keyOf(vertex, time), cost);
    heap.push(states.push({ vertex, time, cost, parent, isLast: false }) - 1, cost + restOf(vertex));
  };

  heap.push(
    states.push({
      vertex: robot,
      time: notBefore,
      cost: notBefore + penalty(robot, robot, 0, notBefore),
      parent: undefined,
      isLast: false,
    }) - 1,
    0,
  );
  while (heap.size > 0 && states.length < MOST_STATES) {
    const state = states[heap.pop()];
    const { vertex, time, cost } = state;
    if (state.isLast) return motionOf(agent, stopsTo(state, x, y), partial.hop, goal >= 0);
    if (cost > (costs.get(keyOf(vertex, time)) ?? Infinity)) continue;
    reservations.work += (firstEdge[vertex + 1] - firstEdge[vertex]) * (4 + others.length / 4);
    const total = restOf(vertex) <= NO_LENGTH ? cost + penalty(vertex, vertex, time, end) : Infinity;
    if (total < known) heap.push(states.push({ ...state, isLast: true }) - 1, total);
    if (time < end) go(state, vertex, step);
    for (let edge = firstEdge[vertex]; edge < firstEdge[vertex + 1]; edge++) {
      if (graph.allows(robot, vertex, edge, goal < 0 ? -1 : graph.vertexOf(goal)) && length[edge] > NO_LENGTH)
        go(state, target[edge], length[edge] / agent.speed);
    }
  }
  return draft;
}

/** One for each edge. */
function stopsTo(last: State, x: Float64Array, y: Float64Array): Stop[] {
  const stops = [{ x: x[last.vertex], y: y[last.vertex], leave: Infinity }];
  for (let state = last; state.parent; state = state.parent) {
    const { vertex, time } = state.parent;
    if (vertex !== state.vertex) stops.push({ x: x[vertex], y: y[vertex], leave: time });
  }
  return stops.reverse();
}
