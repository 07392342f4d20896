import { type Dispatch, MAX_NEIGHBOURS, MAX_PACKET_BYTES } from "../../../planner-core/messages.ts";
import { Knot } from "../../../planner-core/trajectory.ts";
import { Zone } from "../../../planner-core/zones.ts";
import { MissionError } from "../../base/errors.ts";
import type { Round } from "../../model/plan/plan.ts";
import { topSpeed } from "../../model/scenario/safe-speed.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { packRoute, shareOut } from "../../planning/coordination/packing.ts";
import { encode, topicName, topicOf } from "../../robots/wire.ts";
import { planLeadTime } from "./lead-time.ts";
import { type Need, needOf } from "./memory-estimate.ts";

/** A robot's own trajectory may wait in more places than the rehearsed one, so room is left for this many knots more. */
const SPARE_KNOTS = 64;

export interface RoundDispatch {
  /** Seconds from the dispatch to the trajectories' time 0. */
  leadTime: number;
  /** The round's zones, with the passing orders that the dispatch fixes. */
  zones: Round["zones"];
  /** By robot id, for the robots that move. The sender sets `boot` and `startIn`. */
  dispatches: Map<string, Dispatch>;
  needs: Map<string, Need>;
}

/** What each robot is told of a round: its route, its zones and the priorities, and none of the timing. */
export function dispatchRound(
  fleet: string,
  given: readonly Robot[],
  round: Round,
  mission: number,
  speeds?: readonly number[],
): RoundDispatch {
  const robots = given.map((robot) => ({ ...robot, maxSpeed: topSpeed(robot) }));
  const { seconds, zones } = planLeadTime(robots, round, speeds);
  const dispatches = new Map<string, Dispatch>();
  const needs = new Map<string, Need>();
  shareOut(robots.length, zones, round.holds).forEach((share, index) => {
    const { id, maxSpeed, maxAccel, maxTurnRate, margin, latency } = robots[index];
    const { route, priority, trajectory } = round.legs[index];
    if (route.length === 0) return;
    const { x, y } = route[0];
    const dispatch: Dispatch = {
      mission,
      boot: Math.PI,
      startIn: Math.PI,
      x,
      y,
      route: Float32Array.from(packRoute(route.map((segment) => ({ ...segment, x: segment.x - x, y: segment.y - y })))),
      zones: Float32Array.from(share.zones),
      neighbours: share.neighbours.map((neighbour) => topicName(robots[neighbour].id)),
      priorities: Float32Array.from(share.neighbours, (neighbour) => round.legs[neighbour].priority),
      priority,
      maxSpeed,
      maxAccel,
      maxTurnRate,
      margin,
      latency,
    };
    // `boot` and `startIn` above take as many bytes as any values will. A packet also holds its topic and some lengths.
    const answer = 4 * (Knot.Size * (trajectory.length + SPARE_KNOTS) + share.zones.length / Zone.Size);
    const size = encode(dispatch).length;
    const bytes = Math.max(size, answer) + topicOf(fleet, id, "trajectory").length + 2;
    if (bytes > MAX_PACKET_BYTES || share.neighbours.length > MAX_NEIGHBOURS) {
      throw new MissionError(
        `robot ${id}: its ${route.length} segments and ${share.neighbours.length} neighbours take ${bytes} bytes, ` +
          `and a robot takes at most ${MAX_PACKET_BYTES} bytes and ${MAX_NEIGHBOURS} neighbours`,
      );
    }
    dispatches.set(id, dispatch);
    const knots = [index, ...share.neighbours].map((robot) => round.legs[robot].trajectory.length);
    needs.set(id, needOf(dispatch, size, Math.max(...knots)));
  });
  return { leadTime: seconds, zones, dispatches, needs };
}
