// One robot's soonest motion among the reserved ones: A* over safe intervals (Phillips and Likhachev, 2011), in which a
// vertex may also be reached straight from the stop before the last (Yakovlev and Andreychuk, 2017). A move is checked
// only when its turn comes, which for most it never does.
import { norm } from "../../base/geometry/distance.ts";
import { Heap } from "../../base/heap.ts";
import { TOUCH } from "../../model/scenario/size.ts";
import { Action, type Agent, End, type Motion, motionOf, type Stop } from "./motion.ts";
import type { ReservationTable } from "./reservation-table.ts";
import { NO_LENGTH, type SearchGraph } from "./search-graph.ts";

export interface SearchQuery {
  agent: Agent;
  /** Without one (-1), any place will do where it can stay for good. */
  goal: number;
  notBefore?: number;
  /** A later arrival is of no use. */
  limit?: number;
  /** The factor on the estimate of the rest. More is quicker, and less is better. */
  greed?: number;
  /** Whether it keeps to the graph's edges. */
  isOnEdges?: boolean;
}

/** A vertex's safe intervals, each as these fields. */
const enum Safe {
  From,
  To,
  /** The soonest arrival in it so far, or -Infinity once that has been searched on from. */
  Best,
  Size,
}

/** A robot at rest on a vertex, in one of its safe intervals. */
class Visit {
  constructor(
    readonly vertex: number,
    readonly interval: number,
    readonly time: number,
    /** When the interval ends. */
    readonly latest: number,
    readonly heading: number,
    readonly parent: Visit | undefined,
    /** When it left the parent. */
    readonly left: number,
  ) {}
}

/** In the queue, in place of a vertex to move to: the visit is to be searched on from. */
const ONWARD = -1;
/** Seconds. A smaller gain is none. */
const ROUNDING = 1e-7;
/** Among equal estimates, the one that is further on comes first. */
const TIE = 1e-3;
/** The longest move that counts as being at a start or a goal, in the widest robot's radii. It covers a roadmap's escapes. */
const HOP = 2.5;
const MOST_ENTRIES = 4_000_000;

export class IntervalSearch {
  readonly hop: number;
  private readonly heap = new Heap();
  /** The queue's entries. A move along an edge is known to clear the walls, and has its vertex doubled; any other has one more. */
  private readonly sources: Visit[] = [];
  private readonly targets: number[] = [];
  private entries = 0;
  /** For each vertex: the last search that looked at its intervals, and where those are in `safe`. */
  private readonly seenBy: Int32Array;
  private readonly firstSafe: Int32Array;
  private readonly endSafe: Int32Array;
  private readonly safe: number[] = [];
  private used = 0;
  /** For each vertex, the last visit from which a straight move to it was queued. */
  private readonly triedFrom: (Visit | undefined)[];
  private searches = 0;

  private action!: Action;
  private field: Float32Array | undefined;
  private goalVertex = -1;
  private limit = 0.5;
  private greed = 0.5;
  /** The goal is not free for good before this. */
  private freeAt = 0.5;

  constructor(
    readonly graph: SearchGraph,
    private readonly reservations: ReservationTable,
  ) {
    const count = graph.x.length;
    this.hop = HOP * graph.floor.widest;
    this.seenBy = new Int32Array(count);
    this.firstSafe = new Int32Array(count);
    this.endSafe = new Int32Array(count);
    this.triedFrom = new Array(count).fill(undefined);
  }

  /** The robot itself must not be in the reservation table. */
  find({
    agent,
    goal,
    notBefore = 0,
    limit = Infinity,
    greed = 1,
    isOnEdges = false,
  }: SearchQuery): Motion | undefined {
    const { graph, heap, safe, firstSafe } = this;
    const start = agent.index;
    const given = goal < 0 ? -1 : graph.vertexOf(goal);
    const isThere = goal >= 0 && norm(graph.x[given] - graph.x[start], graph.y[given] - graph.y[start]) <= NO_LENGTH;
    this.goalVertex = isThere ? start : given;
    this.field = goal < 0 ? undefined : graph.distancesTo(goal, start);
    this.action = new Action(agent);
    this.searches++;
    heap.size = this.entries = this.used = this.freeAt = 0;
    this.limit = limit;
    this.greed = greed;
    if (goal >= 0) {
      this.lookAt(this.goalVertex);
      const last = this.endSafe[this.goalVertex] - Safe.Size;
      if (last < firstSafe[this.goalVertex] || safe[last + Safe.To] < Infinity) return undefined;
      this.freeAt = safe[last + Safe.From];
    }
    this.lookAt(start);
    const first = firstSafe[start];
    if (first === this.endSafe[start] || safe[first + Safe.From] > 0 || safe[first + Safe.To] < notBefore)
      return undefined;
    safe[first + Safe.Best] = notBefore;
    this.enqueue(
      new Visit(start, first, notBefore, safe[first + Safe.To], agent.robot.heading, undefined, 0),
      ONWARD,
      start,
      notBefore,
    );

    while (heap.size > 0 && this.entries < MOST_ENTRIES) {
      const entry = heap.pop();
      const visit = this.sources[entry];
      const target = this.targets[entry];
      if (target !== ONWARD) this.move(visit, target >> 1, (target & 1) === 0);
      else if (safe[visit.interval + Safe.Best] === visit.time) {
        if (visit.latest === Infinity && (goal < 0 || visit.vertex === this.goalVertex)) return this.trace(visit);
        safe[visit.interval + Safe.Best] = -Infinity;
        this.expand(visit, isOnEdges);
      }
    }
    return undefined;
  }

  private expand(visit: Visit, isOnEdges: boolean): void {
    const { firstEdge, target, x, y } = this.graph;
    const { vertex, parent } = visit;
    this.reservations.work += 4 * (firstEdge[vertex + 1] - firstEdge[vertex]);
    for (let edge = firstEdge[vertex]; edge < firstEdge[vertex + 1]; edge++) {
      const next = target[edge];
      if (!this.graph.allows(this.action.robot, vertex, edge, this.goalVertex)) continue;
      if (parent && this.triedFrom[next] !== parent) {
        const bend =
          (x[vertex] - x[parent.vertex]) * (y[next] - y[vertex]) -
          (y[vertex] - y[parent.vertex]) * (x[next] - x[vertex]);
        if (!isOnEdges || Math.abs(bend) < NO_LENGTH) {
          this.triedFrom[next] = parent;
          this.propose(parent, next, 1);
        }
      }
      this.propose(visit, next, 0);
    }
  }

  /** Queues a move by its soonest arrival, unless even that would be no gain. */
  private propose(visit: Visit, next: number, isOffEdges: number): void {
    const { x, y } = this.graph;
    const { agent } = this.action;
    const dx = x[next] - x[visit.vertex];
    const dy = y[next] - y[visit.vertex];
    const length = norm(dx, dy);
    if (length <= NO_LENGTH) return;
    const leave = visit.time + agent.pause(visit.heading, dx, dy, !visit.parent);
    const duration = agent.duration(length);
    if (
      leave <= visit.latest &&
      (this.seenBy[next] !== this.searches || this.couldGain(next, leave + duration, visit.latest + duration))
    )
      this.enqueue(visit, 2 * next + isOffEdges, next, leave + duration);
  }

  private couldGain(vertex: number, soonest: number, latest: number): boolean {
    const { safe } = this;
    for (let at = this.firstSafe[vertex]; at < this.endSafe[vertex] && safe[at] <= latest; at += Safe.Size) {
      if (safe[at + Safe.To] >= soonest && safe[at + Safe.Best] > Math.max(soonest, safe[at]) + ROUNDING) return true;
    }
    return false;
  }

  private enqueue(visit: Visit, target: number, vertex: number, time: number): void {
    const { agent } = this.action;
    const far = this.field ? this.field[vertex] / agent.speed : 0;
    const rest = far > 0 ? this.greed * far : 0;
    // A distance along edges overstates one at any angle, so the limit is given the benefit of the doubt.
    if (Math.max(time + 0.97 * far, this.freeAt) > this.limit || far === Infinity) return;
    this.sources[this.entries] = visit;
    this.targets[this.entries] = target;
    this.heap.push(this.entries++, Math.max(time + rest, this.freeAt) + TIE * rest);
  }

  /** Makes a move as soon as can be, into each safe interval that it reaches. */
  private move(visit: Visit, next: number, isOnEdge: boolean): void {
    const { graph, action, safe, reservations } = this;
    const { x, y } = graph;
    const { agent } = action;
    const { vertex } = visit;
    this.lookAt(next);
    action.lay(x[vertex], y[vertex], x[next], y[next]);
    const duration = agent.duration(action.length);
    const ready = visit.time + agent.pause(visit.heading, action.ux, action.uy, !visit.parent);
    // Only the times at which it would be a gain need be looked at.
    let soonest = Infinity;
    let latest = -Infinity;
    for (let at = this.firstSafe[next]; at < this.endSafe[next]; at += Safe.Size) {
      const from = Math.max(ready, safe[at + Safe.From] - duration);
      const to = Math.min(
        visit.latest,
        Math.min(this.limit, safe[at + Safe.To], safe[at + Safe.Best] - ROUNDING) - duration,
      );
      if (from > to) continue;
      soonest = Math.min(soonest, from);
      latest = to;
    }
    if (soonest > latest) return;
    const room = agent.radius - TOUCH;
    if (!isOnEdge && graph.floor.clearanceBetween(x[vertex], y[vertex], x[next], y[next], agent.radius, room) < room)
      return;
    const heading = agent.isTurning ? Math.atan2(action.uy, action.ux) : 0;
    const { busy } = reservations;
    let count = 0;
    let span = 0;
    let ends = -1;
    for (let at = this.firstSafe[next]; at < this.endSafe[next]; at += Safe.Size) {
      const isLast = next === this.goalVertex && safe[at + Safe.To] === Infinity;
      const wanted = action.length > this.hop ? 0 : (visit.parent ? 0 : End.Start) | (isLast ? End.Goal : 0);
      if (wanted !== ends) {
        action.ends = ends = wanted;
        count = reservations.findBusy(action, duration, soonest - ROUNDING, latest + ROUNDING);
        span = 0;
      }
      let leave = Math.max(soonest, safe[at + Safe.From] - duration);
      while (span < count && busy[span + 1] <= leave) span += 2;
      if (span < count && busy[span] < leave) leave = busy[span + 1];
      if (leave > latest || leave === Infinity) continue;
      const time = leave + duration;
      if (time > safe[at + Safe.To] || time >= safe[at + Safe.Best] - ROUNDING) continue;
      safe[at + Safe.Best] = time;
      this.enqueue(new Visit(next, at, time, safe[at + Safe.To], heading, visit, leave), ONWARD, next, time);
    }
  }

  /** Finds a vertex's safe intervals, once in each search. */
  private lookAt(vertex: number): void {
    if (this.seenBy[vertex] === this.searches) return;
    this.seenBy[vertex] = this.searches;
    const { graph, action, safe, reservations } = this;
    action.lay(graph.x[vertex], graph.y[vertex], graph.x[vertex], graph.y[vertex]);
    const isStart = vertex === action.robot;
    action.ends =
      (isStart ? End.Start : 0) | (vertex === this.goalVertex || (isStart && this.goalVertex < 0) ? End.Goal : 0);
    const count = reservations.findBusy(action, 0, -ROUNDING, Infinity);
    this.firstSafe[vertex] = this.used;
    for (let at = 0; at <= count; at += 2) {
      const from = at === 0 ? 0 : reservations.busy[at - 1];
      const to = at === count ? Infinity : reservations.busy[at];
      if (to <= from) continue;
      safe[this.used++] = from;
      safe[this.used++] = to;
      safe[this.used++] = Infinity;
    }
    this.endSafe[vertex] = this.used;
  }

  private trace(last: Visit): Motion {
    const { x, y } = this.graph;
    const stops: Stop[] = [];
    for (let visit: Visit | undefined = last, leave = Infinity; visit; leave = visit.left, visit = visit.parent)
      stops.push({ x: x[visit.vertex], y: y[visit.vertex], leave });
    return motionOf(this.action.agent, stops.reverse(), this.hop, this.goalVertex >= 0);
  }
}
