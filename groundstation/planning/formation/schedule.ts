// From routes to a round in which groups wait for each other where they merge: Pereyra et al., constraint 4. Such a wait
// is a zone of no length. No robot of one group passes the merge before the first of each other group is near it.
import { headway } from "../../../planner-core/slots.ts";
import { timeAt } from "../../../planner-core/trajectory.ts";
import type { Hold, Round, Segment } from "../../model/plan/plan.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { plannedRadius, widestOf } from "../../model/scenario/size.ts";
import { Followings, isImplied, withoutImplied } from "../coordination/implied.ts";
import { unpackTrajectory } from "../coordination/packing.ts";
import { ranks } from "../coordination/precedence.ts";
import { Rehearsal } from "../coordination/rehearsal.ts";
import { findZones, type Overlap } from "../coordination/zones.ts";
import { type Queues, queueUp } from "./queues.ts";

/** For each group, its robots and their distances at the merge. */
export type MergeDistances = { robot: number; s: number }[][];

/** What counts as near, in stopping places behind the merge. Each is tried while the waiting group would bar the other's way. */
const NEARNESS = [1, 3, 8];
/** How often the waits are worked out again, when one has made another longer. */
const MOST_PASSES = 3;
/** In radii: the least between two waits of a column that are told apart. */
const APART = 8;

/** Every robot keeps behind those before it in the `order`, in which they must be able to drive one at a time. */
export function schedule(
  robots: Robot[],
  routes: Segment[][],
  goals: number[],
  order: number[],
  meetings: MergeDistances[],
): Round {
  const rank = ranks(order);
  const radius = plannedRadius(widestOf(robots));
  const headways = robots.map(({ maxSpeed, maxAccel, latency }) => headway(maxSpeed, maxAccel, latency));
  const stopping = 2 * radius + Math.max(...headways) * Math.min(...robots.map(({ maxSpeed }) => maxSpeed));
  const gatesOf = (meeting: MergeDistances, nearness: number): Overlap[] =>
    meeting.flatMap((group) => {
      const first = group.reduce((found, other) => (rank[other.robot] < rank[found.robot] ? other : found));
      const near = first.s - nearness * stopping;
      const waiting = near > 0 ? meeting.filter((other) => other !== group).flat() : [];
      return waiting.map(
        ({ robot, s }): Overlap => [
          { robot: first.robot, enter: near, exit: near, gap: s - near },
          { robot, enter: s, exit: s, gap: near - s },
        ],
      );
    });
  const isInOrder = ([first, second]: Overlap): boolean => rank[first.robot] < rank[second.robot];

  const followings = withoutImplied(
    new Followings([
      ...findZones(routes, robots).map((zone): Overlap => (isInOrder(zone) ? zone : [zone[1], zone[0]])),
      ...meetings.flatMap((meeting) => gatesOf(meeting, NEARNESS[0]).filter(isInOrder)),
    ]),
    rank,
  );
  const rehearsal = new Rehearsal(robots, routes);
  const time = (holds: Hold[]): Queues => queueUp(rehearsal, order, followings, holds, APART * radius);

  // A robot does not hear the trajectories of those after it, so to wait for one it also needs a hold.
  let settled = { gates: [] as Overlap[], holds: [] as Hold[], queues: time([]) };
  const settle = (gates: Overlap[]): boolean => {
    let { holds, queues } = settled;
    for (let pass = 0; pass <= MOST_PASSES; pass++) {
      const { trajectories } = queues;
      const opens = gates.map(([first, { robot }]) => timeAt(trajectories[first.robot], first.exit) + headways[robot]);
      const isKept = ([, { robot, enter }]: Overlap, gate: number): boolean =>
        timeAt(trajectories[robot], enter) >= opens[gate] - headways[robot] / 2;
      if (gates.every(isKept)) {
        settled = { gates, holds, queues };
        return true;
      }
      holds = gates.map(([, { robot, enter }], gate) => ({ robot, s: enter, t: opens[gate] }));
      queues = time(holds);
    }
    return false;
  };
  for (const meeting of meetings) {
    NEARNESS.some((nearness) => {
      const added = new Followings();
      const gates = gatesOf(meeting, nearness)
        .filter((gate) => !isInOrder(gate))
        .sort((a, b) => rank[a[1].robot] - rank[b[1].robot])
        .filter((gate) => {
          const isNeeded = !isImplied(gate, followings[gate[1].robot], added);
          added.add(gate);
          return isNeeded;
        });
      return settle([...settled.gates, ...gates]);
    });
  }

  const { gates, holds, queues } = settled;
  return {
    legs: routes.map((route, robot) => ({
      goal: goals[robot],
      priority: rank[robot],
      route,
      trajectory: unpackTrajectory(queues.trajectories[robot]),
    })),
    zones: [...queues.zones, ...gates.map(([lower, higher]) => ({ higher, lower, order: "lower" as const }))],
    holds,
  };
}
