// The timing of robots that all keep one order. Onboard, a robot loses all of a zone's time before it, so a column with one
// long zone each would wait at the start for a door at the end. A zone is therefore cut where its leader waits.
import { Delay, Slack } from "../../../planner-core/slots.ts";
import type { Hold, Zone } from "../../model/plan/plan.ts";
import { shareOf } from "../coordination/packing.ts";
import type { Rehearsal } from "../coordination/rehearsal.ts";
import type { Overlap } from "../coordination/zones.ts";

/** Seconds. A shorter wait is taken at the cut before. */
const LEAST_WAIT = 1;
const MOST_CUTS = 4;

export interface Queues {
  zones: Zone[];
  trajectories: Float64Array[];
}

interface Wait {
  s: number;
  seconds: number;
}

/** `followings` are each robot's zones with those before it in the `order`. Cuts are at least `apart` metres apart. */
export function queueUp(
  rehearsal: Rehearsal,
  order: readonly number[],
  followings: readonly Overlap[][],
  holds: readonly Hold[],
  apart: number,
): Queues {
  const queues: Queues = { zones: [], trajectories: [] };
  const waits: Wait[][] = [];
  for (const robot of order) {
    const ownHolds = holds.filter((hold) => hold.robot === robot);
    const time = (cuts: number[][]): { zones: Zone[]; trajectory: Float64Array; delays: Float64Array } => {
      const zones = followings[robot].flatMap((zone, at) => cut(zone, cuts[at]));
      return { zones, ...rehearsal.time(robot, shareOf(robot, [...zones.entries()], ownHolds), queues.trajectories) };
    };
    const cuts = followings[robot].map((zone) => cutsFor(zone, waits[zone[0].robot], apart));
    let timed = time(cuts);
    // Most cuts make no difference, as the robot is late enough anyway, and each takes memory.
    const { delays } = timed;
    const needed = followings[robot].map(([, { enter, gap }], at) =>
      cuts[at].filter((p, index) => {
        const before = index > 0 ? cuts[at][index - 1] - gap : enter;
        return offsetAt(delays, p - gap) > offsetAt(delays, before);
      }),
    );
    if (needed.flat().length < cuts.flat().length) timed = time(needed);
    queues.zones.push(...timed.zones);
    queues.trajectories[robot] = timed.trajectory;
    waits[robot] = waitsIn(timed.delays, apart);
  }
  return queues;
}

function offsetAt(delays: Float64Array, s: number): number {
  let offset = 0;
  for (let at = 0; delays[at + Delay.To] <= s; at += Delay.Size) offset = delays[at + Delay.Offset];
  return offset;
}

/** Delays that are close together count as one, at the first. */
function waitsIn(delays: Float64Array, apart: number): Wait[] {
  const waits: Wait[] = [];
  for (let at = 0; at < delays.length; at += Delay.Size) {
    const s = delays[at + Delay.From] - 2 * Slack.Metres;
    const seconds = delays[at + Delay.Offset] - (delays[at - Delay.Size + Delay.Offset] ?? 0);
    const last = waits.at(-1);
    if (last && s < last.s + apart) last.seconds += seconds;
    else waits.push({ s, seconds });
  }
  return waits;
}

/** The leader's distances at which it begins its longest waits inside the zone. */
const cutsFor = ([leader, follower]: Overlap, waits: Wait[], apart: number): number[] =>
  waits
    .filter(({ s, seconds }) => seconds >= LEAST_WAIT && s - follower.gap > follower.enter + apart && s < leader.exit)
    .sort((a, b) => b.seconds - a.seconds)
    .slice(0, MOST_CUTS)
    .map(({ s }) => s)
    .sort((a, b) => a - b);

/** The parts have the same gates together as the whole. */
const cut = ([leader, follower]: Overlap, cuts: number[]): Zone[] =>
  [...cuts, leader.exit].map((exit, part) => {
    const enter = part > 0 ? cuts[part - 1] - follower.gap : follower.enter;
    return {
      higher: { ...leader, enter: Math.min(exit, Math.max(leader.enter, enter - leader.gap)), exit },
      lower: { ...follower, enter, exit: part < cuts.length ? exit - follower.gap : follower.exit },
      order: "higher",
    };
  });
