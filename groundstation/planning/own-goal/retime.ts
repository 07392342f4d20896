// From motions of ideal robots to those of real ones. Each keeps its way, and passes each other robot in the same
// order, as soon as it can. Where that has robots wait for each other in a ring, a move in the ring gets a stop.
import { Hexagon } from "../coordination/hexagon.ts";
import type { Board } from "./board.ts";
import { type Motion, motionOf, movesOf, type Piece, stopsOf } from "./motion.ts";
import { followTime, isFirstIn, reachBetween, SPARE, Traffic } from "./traffic.ts";

const MOST_STOPS_EACH = 12;

interface Start {
  move: Piece;
  time: number;
  /** The moves that it waits for, each with the seconds from that one's start to its own. */
  after: [Start, number][];
  cause?: Start;
}

/** Times all finished motions of the traffic by the robots' own limits. If it cannot, it changes nothing, and says so. */
export function retime(board: Board): boolean {
  const drafts = new Traffic(board.floor);
  for (const motion of board.traffic.motions) if (motion?.pieces.at(-1)?.until === Infinity) drafts.add(motion);
  for (let stops = 0; stops <= MOST_STOPS_EACH * drafts.motions.length; stops++) {
    const starts = constrain(board, drafts);
    const ring = settle([...starts.values()].sort((a, b) => a.move.from - b.move.from));
    board.traffic.work += 100 * starts.size;
    if (ring.length === 0) {
      for (const draft of drafts.motions.flatMap((motion) => motion ?? [])) {
        const times = movesOf(draft).map((move) => (starts.get(move) as Start).time);
        const timed = stopsOf(draft).map((stop, at) => ({ ...stop, leave: times[at] ?? Infinity }));
        board.traffic.add(motionOf(board.paces[draft.robot], timed, board.hop, board.goals[draft.robot] >= 0));
      }
      return true;
    }
    const longest = ring.reduce((found, move) => (move.length > found.length ? move : found));
    // A shorter move may be one that leaves a tight place, and must stay whole.
    if (longest.length <= board.hop) return false;
    drafts.add(halved(drafts.motions[longest.robot] as Motion, longest, board));
  }
  return false;
}

function constrain({ paces }: Board, drafts: Traffic): Map<Piece, Start> {
  const starts = new Map<Piece, Start>();
  for (const motion of drafts.motions.flatMap((motion) => motion ?? [])) {
    const pace = paces[motion.robot];
    let last: Start | undefined;
    for (const move of movesOf(motion)) {
      const heading = last ? Math.atan2(last.move.uy, last.move.ux) : pace.robot.heading;
      const pause = pace.pause(heading, move.ux, move.uy, !last);
      last = { move, time: pause, after: last ? [[last, pace.duration(last.move.length) + pause]] : [] };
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
        paces[other.robot].duration(other.length) + followTime(hexagon, move, other) + paces[move.robot].headway;
      start.after.push([starts.get(other) as Start, seconds]);
    });
  }
  return starts;
}

/** Bellman and Ford. Gives the moves of a ring, if there is one. */
function settle(starts: Start[]): Piece[] {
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

function halved(motion: Motion, move: Piece, { hop, goals }: Board): Motion {
  const { x, y, ux, uy, length, from, pace } = move;
  const middle = { x: x + (ux * length) / 2, y: y + (uy * length) / 2, leave: from + length / 2 / pace.speed };
  return motionOf(
    pace,
    stopsOf(motion).toSpliced(movesOf(motion).indexOf(move) + 1, 0, middle),
    hop,
    goals[motion.robot] >= 0,
  );
}
