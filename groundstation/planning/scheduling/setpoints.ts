// Peng and Akella's setpoint model, section 6: a robot has its free run's speed at each zone's edge, and loses time in
// between, as much as there is room for. Every solution can be driven.
//
// Unlike theirs, it loses that time just before the edge, and an edge that is too near the last one to stop in between
// is no setpoint where that makes room for a later stop. A follower need not wait for the whole zone to empty.
//
// Onboard, a robot loses all of a zone's time before it, at a place where it could stop. That costs nothing at the goal,
// but it matters where a robot waits if a moving obstacle comes by, so the model then does the same.
import { applyDelays } from "../../../planner-core/delays.ts";
import { Delay, openSlots, placeDelay, Slack } from "../../../planner-core/slots.ts";
import { Knot, lag } from "../../../planner-core/trajectory.ts";
import type { ZoneSide } from "../../model/plan/plan.ts";
import { type Arc, choicesOf, lastUpTo, layNodes, type Model } from "./model.ts";
import type { Problem } from "./problem.ts";
import { greatestTime, leastTime } from "./traversal.ts";

/** A stretch in which a robot may lose up to `room` seconds. `knot` is the free run's there. */
interface DelayStretch {
  knot: number;
  from: number;
  to: number;
  room: number;
}

/** Seconds. Less is not worth a dip in speed. */
const LEAST_ROOM = 1e-3;

export interface Setpoints extends Model {
  /** For each robot, one for each node. */
  places: DelayStretch[][];
}

export function setpointModel(problem: Problem): Setpoints {
  const { robots, free, headways } = problem;
  const enters = robots.map((): number[] => [0]);
  for (const { robot, enter } of problem.overlaps.flat()) enters[robot].push(enter);
  for (const { side } of problem.encounters) enters[side.robot].push(side.enter);
  const isAsOnboard = problem.encounters.length > 0;
  const places = robots.map(({ maxAccel }, robot) => {
    const edges = enters[robot].sort((a, b) => a - b);
    const stops = stopsOn(free[robot], maxAccel, edges);
    return isAsOnboard ? stops : withDips(stops, free[robot], maxAccel, edges);
  });
  const nodes = layNodes(places.map((own) => own.map(({ room }) => room)));
  const [froms, tos] = (["from", "to"] as const).map((end) => places.map((own) => own.map((place) => place[end])));
  const nodeAt = (robot: number, s: number): number =>
    nodes.firstNode[robot] + lastUpTo(froms[robot], s + 2 * Slack.Metres);

  const follow = (first: ZoneSide, { robot, enter, gap }: ZoneSide): Arc[] => {
    const arcs: Arc[] = [];
    const end = Math.max(enter, first.exit - gap);
    const entry = lastUpTo(tos[robot], enter);
    let place = entry;
    for (let s = enter; arcs.length === 0 || s < end; s = tos[robot][++place]) {
      const until = Math.min(end, tos[robot][place + 1] ?? Infinity);
      const weight = lag(free[robot], free[first.robot], s, until, gap + Slack.Metres, 1e9) + headways[robot];
      arcs.push({
        from: nodeAt(first.robot, until + gap),
        to: nodes.firstNode[robot] + (isAsOnboard ? entry : place),
        weight,
      });
    }
    return arcs;
  };
  const choices = choicesOf(problem, {
    follow,
    entry: ({ robot, enter }) => nodes.firstNode[robot] + lastUpTo(tos[robot], enter),
    exit: ({ robot, exit }) => nodeAt(robot, exit),
  });
  return { ...nodes, choices, places };
}

function stopsOn(free: Float64Array, accel: number, enters: number[]): DelayStretch[] {
  const slots = openSlots(new Float64Array(), free, accel, 0);
  const pair = new Float64Array(2 * Delay.Size);
  const stops: DelayStretch[] = [];
  for (const enter of enters) {
    placeDelay(slots, enter, pair, Delay.Size);
    pair.copyWithin(0, Delay.Size);
    const place = { knot: pair[Delay.Knot], from: pair[Delay.From], to: pair[Delay.To], room: Infinity };
    if (place.to !== stops[stops.length - 1]?.to) stops.push(place);
  }
  return stops;
}

/** The edges that have no stop get what room there is. */
function withDips(stops: DelayStretch[], free: Float64Array, accel: number, enters: number[]): DelayStretch[] {
  const places: DelayStretch[] = [];
  let next = 0;
  for (const to of enters) {
    while (stops[next]?.to <= to) places.push(stops[next++]);
    const { knot, to: from } = places[places.length - 1];
    const speed = free[knot + Knot.V];
    if (!speed || to > free[knot + Knot.NextS] || to > stops[next]?.from) continue;
    const room = greatestTime(to - from, speed, speed, accel) - leastTime(to - from, speed, speed, speed, accel);
    if (room > LEAST_ROOM) places.push({ knot, from, to, room });
  }
  return places;
}

/** The speed profile of section 6.3, with the dips as deep and as short as can be. */
export function trajectoryOf(
  { free, robots }: Problem,
  model: Setpoints,
  offsets: Float64Array,
  robot: number,
): Float64Array {
  const delays: number[] = [];
  let reached = 0;
  model.places[robot].forEach(({ knot, from, to }, place) => {
    const offset = offsets[model.firstNode[robot] + place];
    if (offset <= reached + 1e-9) return;
    delays.push(place, knot, from, to, offset);
    reached = offset;
  });
  return delays.length > 0 ? applyDelays(free[robot], robots[robot].maxAccel, Float64Array.from(delays)) : free[robot];
}
