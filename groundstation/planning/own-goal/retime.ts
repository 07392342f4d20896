// From motions of ideal robots to those of real ones. Each keeps its way, and passes each other robot in the same
// order, as soon as it can. Where that has robots wait for each other in a ring, a move in the ring gets a stop.
import { Hexagon } from "../coordination/hexagon.ts";
import { type Action, type Motion, motionOf, movesOf, stopsOf } from "./motion.ts";
import type { PartialPlan } from "./partial-plan.ts";
import { followTime, isFirstIn, ReservationTable, reachBetween, SPARE } from "./reservation-table.ts";

const MOST_STOPS_EACH = 12;

interface Start {
  move: Action;
  time: number;
  /** The moves that it waits for, each with the seconds from that one's start to its own. */
  after: [Start, number][];
  cause?: Start;
}

/** Times all finished motions of the reservation table by the robots' own limits. If it cannot, it changes nothing, and says so. */
export function retime(partial: PartialPlan): boolean {
  const drafts = new ReservationTable(partial.floor);
  for (const motion of partial.reservations.motions) if (motion?.actions.at(-1)?.until === Infinity) drafts.add(motion);
  for (let stops = 0; stops <= MOST_STOPS_EACH * drafts.motions.length; stops++) {
    const starts = constrain(partial, drafts);
    const ring = settle([...starts.values()].sort((a, b) => a.move.from - b.move.from));
    partial.reservations.work += 100 * starts.size;
    if (ring.length === 0) {
      for (const draft of drafts.motions.flatMap((motion) => motion ?? [])) {
        const times = movesOf(draft).map((move) => (starts.get(move) as Start).time);
        const timed = stopsOf(draft).map((stop, at) => ({ ...stop, leave: times[at] ?? Infinity }));
        partial.reservations.add(
          motionOf(partial.agents[draft.robot], timed, partial.hop, partial.goals[draft.robot] >= 0),
        );
      }
      return true;
    }
    const longest = ring.reduce((found, move) => (move.length > found.length ? move : found));
    // A shorter move may be one that leaves a tight place, and must stay whole.
    if (longest.length <= partial.hop) return false;
    drafts.add(halved(drafts.motions[longest.robot] as Motion, longest, partial));
  }
  return false;
}

function constrain({ agents }: PartialPlan, drafts: ReservationTable): Map<Action, Start> {
  const starts = new Map<Action, Start>();
  for (const motion of drafts.motions.flatMap((motion) => motion ?? [])) {
    const agent = agents[motion.robot];
    let last: Start | undefined;
    for (const move of movesOf(motion)) {
      const heading = last ? Math.atan2(last.move.uy, last.move.ux) : agent.robot.heading;
      const pause = agent.pause(heading, move.ux, move.uy, !last);
      last = { move, time: pause, after: last ? [[last, agent.duration(last.move.length) + pause]] : [] };
      starts.set(move, last);
    }
  }
  const hexagon = new Hexagon();
  for (const [move, start] of starts) {
    drafts.forEachNear(move, (other) => {
      if (
        other.length === 0 ||
        !hexagon.fit(move, other, reachBetween(move, other, SPARE)) ||
        isFirstIn(hexagon, move, other)
      )
        return;
      const seconds =
        agents[other.robot].duration(other.length) + followTime(hexagon, move, other) + agents[move.robot].headway;
      start.after.push([starts.get(other) as Start, seconds]);
    });
  }
  return starts;
}

/** Bellman and Ford. Gives the moves of a ring, if there is one. */
function settle(starts: Start[]): Action[] {
  for (let pass = 0; ; pass++) {
    let raised: Start | undefined;
    for (const start of starts) {
      for (const [other, seconds] of start.after) {
        if (other.time + seconds <= start.time + 1e-9) continue;
        Object.assign(start, { time: other.time + seconds, cause: other });
        raised = start;
      }
    }
    if (!raised) return [];
    const chain = new Set<Start>();
    let link: Start | undefined = raised;
    for (; link && !chain.has(link); link = link.cause) chain.add(link);
    if (link || pass > starts.length)
      return [...chain].slice(link ? [...chain].indexOf(link) : 0).map(({ move }) => move);
  }
}

function halved(motion: Motion, move: Action, { hop, goals }: PartialPlan): Motion {
  const { x, y, ux, uy, length, from, agent } = move;
  const middle = { x: x + (ux * length) / 2, y: y + (uy * length) / 2, leave: from + length / 2 / agent.speed };
  return motionOf(
    agent,
    stopsOf(motion).toSpliced(movesOf(motion).indexOf(move) + 1, 0, middle),
    hop,
    goals[motion.robot] >= 0,
  );
}
