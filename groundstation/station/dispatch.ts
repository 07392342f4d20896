import { type Dispatch, MAX_NEIGHBOURS, MAX_PACKET_BYTES } from "../../planner-core/messages.ts";
import { packRoute, shareOut } from "../coordination/packing.ts";
import { MissionError } from "../errors.ts";
import type { Round } from "../plan/plan.ts";
import type { Robot } from "../scenario/scenario.ts";
import { planLeadTime } from "./lead-time.ts";
import { encode, topicName, topicOf } from "./wire.ts";

export interface RoundDispatch {
  /** Seconds from the dispatch to the trajectories' time 0. */
  leadTime: number;
  /** By robot id, for the robots that move. The sender sets `startIn`. */
  dispatches: Map<string, Dispatch>;
}

/** What each robot is told of a round: its route, its zones and the priorities, and none of the timing. */
export function dispatchRound(fleet: string, robots: readonly Robot[], round: Round, mission: number): RoundDispatch {
  const { seconds, zones } = planLeadTime(robots, round);
  const dispatches = new Map<string, Dispatch>();
  shareOut(robots.length, zones, round.holds).forEach((share, index) => {
    const { id, maxSpeed, maxAccel, maxTurnRate, margin, latency } = robots[index];
    const { route, priority } = round.legs[index];
    if (route.length === 0) return;
    const dispatch: Dispatch = {
      mission,
      startIn: Math.PI,
      route: Float32Array.from(packRoute(route)),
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
    // The packet also holds the topic and its length; `startIn` above takes as many bytes as any value will.
    const bytes = encode(dispatch).length + topicOf(fleet, id, "dispatch").length + 2;
    if (bytes > MAX_PACKET_BYTES || share.neighbours.length > MAX_NEIGHBOURS) {
      throw new MissionError(
        `robot ${id}: its ${route.length} segments and ${share.neighbours.length} neighbours take ${bytes} bytes, ` +
          `and a robot takes at most ${MAX_PACKET_BYTES} bytes and ${MAX_NEIGHBOURS} neighbours`,
      );
    }
    dispatches.set(id, dispatch);
  });
  return { leadTime: seconds, dispatches };
}
