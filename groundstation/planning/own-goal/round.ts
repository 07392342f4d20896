// From motions to a round. Each pair of moves that meet has a zone, in the order in which the motions pass it, and
// zones are joined as far as the motions still keep to their gates. Each wait is a hold.
import { Slack } from "../../../planner-core/slots.ts";
import { lag, timeAt } from "../../../planner-core/trajectory.ts";
import type { Hold, Round, Segment, Zone } from "../../model/plan/plan.ts";
import { TOUCH } from "../../model/scenario/size.ts";
import { unpackTrajectory } from "../coordination/packing.ts";
import { ranks } from "../coordination/precedence.ts";
import { freeRunOf } from "../coordination/rehearsal.ts";
import { joined, meet, type Overlap, overlapOf } from "../coordination/zones.ts";
import { type Motion, movesOf } from "./motion.ts";
import type { PartialPlan } from "./partial-plan.ts";
import { isFirstIn, reachBetween } from "./reservation-table.ts";

/** Seconds. A shorter wait is rounding. */
const LEAST_WAIT = 1e-6;

interface Timed {
  route: Segment[];
  holds: Hold[];
  free: Float64Array;
  trajectory: Float64Array;
}

export function roundOf(partial: PartialPlan): Round {
  const motions = partial.reservations.motions as Motion[];
  const timed = motions.map(timeOf);
  const rank = ranks([...motions.keys()].sort((a, b) => motions[b].arrival - motions[a].arrival));
  const zones = motions
    .flatMap((motion) => zonesOf(motion, partial, timed))
    .map(
      ([first, second]): Zone =>
        rank[first.robot] < rank[second.robot]
          ? { higher: first, lower: second, order: "higher" }
          : { higher: second, lower: first, order: "lower" },
    );
  const legs = timed.map(({ route, trajectory }, robot) => ({
    goal: partial.goals[robot] < 0 ? null : partial.goals[robot],
    priority: rank[robot],
    route,
    trajectory: unpackTrajectory(trajectory),
  }));
  return { legs, zones, holds: timed.flatMap(({ holds }) => holds) };
}

function timeOf(motion: Motion): Timed {
  const { agent } = motion.actions[0];
  const moves = movesOf(motion);
  const route: Segment[] = [];
  const waits = moves.map(({ x, y, ux, uy, length, from }, at) => {
    const pause = agent.pause(route[at - 1]?.heading ?? agent.robot.heading, ux, uy, at === 0);
    route.push({ x, y, heading: Math.atan2(uy, ux), curvature: 0, length, speed: agent.speed, pause });
    const wait = from - (moves[at - 1]?.until ?? 0) - pause;
    return wait > LEAST_WAIT ? wait : 0;
  });
  const free = freeRunOf(route, agent.robot);
  const trajectory = waits.some(Boolean)
    ? freeRunOf(
        route.map((segment, at) => ({ ...segment, pause: segment.pause + waits[at] })),
        agent.robot,
      )
    : free;
  // Just beyond the stop, so that rounding cannot put the wait before it.
  const holds = moves.flatMap(({ robot, s: stop, length }, at) => {
    const s = stop + Math.min(Slack.Metres, length / 2);
    return waits[at] > 0 ? { robot, s, t: timeAt(trajectory, s) } : [];
  });
  return { route, holds, free, trajectory };
}

/** A robot's zones with those of a greater index. In each, the first side goes first. */
function zonesOf(motion: Motion, { reservations, agents }: PartialPlan, timed: Timed[]): Overlap[] {
  /** By the rule that the follower uses onboard: its offset at the zone's edge must do for the whole zone. */
  const isKept = ([first, { robot, enter, gap }]: Overlap): boolean => {
    const { free, trajectory } = timed[robot];
    const offset = timeAt(trajectory, enter) - timeAt(free, enter) - agents[robot].headway / 2;
    return lag(free, timed[first.robot].trajectory, enter, first.exit - gap, gap, offset) <= offset;
  };
  const byOther = new Map<number, Overlap[]>();
  for (const move of movesOf(motion)) {
    reservations.forEachNear(move, (other) => {
      const overlap =
        other.robot > move.robot && other.length > 0 && overlapOf(move, other, reachBetween(move, other, -TOUCH));
      if (!overlap) return;
      const isFirst = isFirstIn(
        { enter: overlap[0].enter - move.s, gap: overlap[0].gap + move.s - other.s },
        move,
        other,
      );
      let zone: Overlap = isFirst ? overlap : [overlap[1], overlap[0]];
      const zones = byOther.get(other.robot) ?? [];
      byOther.set(other.robot, zones);
      for (let at = zones.length; at-- > 0; ) {
        const both = zones[at][0].robot === zone[0].robot && meet(zones[at], zone) && joined(zones[at], zone);
        if (!both || !isKept(both)) continue;
        zone = both;
        zones.splice(at, 1);
      }
      zones.push(zone);
    });
  }
  return [...byOther.values()].flat();
}
