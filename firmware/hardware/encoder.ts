import type { Encoder, Reckoning } from "../board.ts";
import type { Edge } from "./pins.ts";

const enum Slots {
  /** A wheel that should have turned this far, and gave no edge, is stuck or its encoder is dead. */
  Silent = 3,
  /** With more edges than this while it should stand, someone is turning it. */
  Coast = 6,
}

const enum Seconds {
  /** A wheel whose edges come closer than this on average has not turned back and forth between them. */
  Steady = 0.12,
  /** After so long without an edge, it checks that the wheel should not have given one. */
  Silent = 0.15,
}

/** @internal */
export interface SlottedDisc extends Encoder {
  /** To be called at each rising edge. */
  onEdge(edge: Edge): void;
}

/**
 * A slotted disc with one light barrier. `slot` is the metres that the wheel rolls from one slot to the next, and `side`
 * is how far the wheel is to the right of the robot's centre.
 *
 * Only rising edges are watched, as each costs time. At an edge's moment the wheel's position is known exactly, and the
 * reckoning fills in the rest, and tells the direction. Backward, the signal rises at the other side of each slot.
 */
export function createEncoder(slot: number, side: number): SlottedDisc {
  /** The edges since the last look, and for the last and the first of them, when the signal rose and fell before. */
  let fresh = 0;
  let lastAt = 0;
  let lastFell = 0;
  let firstAt = 0;
  let firstFell = 0;
  let counted = 0;
  /** In slots: the wheel's position at the last edge, and what it has rolled more than the reckoning says. */
  let mark = 0;
  let offset = 0;
  let markedAt = 0;
  /** The direction at that edge, or 0 while it is unknown where the slots lie. */
  let way = 0;
  /** Slots reckoned without an edge, and edges with no motion reckoned. */
  let missed = 0;
  let unbidden = 0;

  /** Moves the mark on by some edges, up to one at which the reckoning was as given. Before that one the signal `fell`. */
  const pass = (pose: Reckoning, edges: number, fell: number, reckoned: number, rolling: number): void => {
    const ahead = reckoned + offset - mark;
    const now = rolling ? (rolling > 0 ? 1 : -1) : way || (ahead < 0 ? -1 : 1);
    unbidden = rolling ? 0 : unbidden + edges;
    if (!way) mark += ahead;
    else if (edges > 1) mark += now === way ? edges * way : Math.floor(ahead) + 0.5;
    else {
      // The signal fell in between. Each change is half a slot on, unless the wheel has turned back since the last.
      pose.travel(fell, side);
      const between = pose.rolling ? (pose.rolling > 0 ? 1 : -1) : way;
      mark += (way + 2 * between + now) / 4;
    }
    offset = mark - reckoned;
    way = now;
  };

  return {
    side,
    onEdge: (edge) => {
      lastAt = edge.time;
      lastFell = edge.lastTime;
      if (!fresh++) {
        firstAt = lastAt;
        firstFell = lastFell;
      }
    },
    count: () => counted + fresh,
    slip: (pose) => {
      const old = offset;
      const edges = fresh;
      const isSilent = !edges || getTime() - lastAt > Seconds.Silent;
      counted += edges;
      fresh = 0;
      if (edges) {
        const reckoned = pose.travel(lastAt, side) / slot;
        const rolling = pose.rolling;
        const span = lastAt - markedAt;
        markedAt = lastAt;
        // The usual case, in few steps.
        if (edges > 1 && span < edges * Seconds.Steady && rolling * way > 0) {
          offset = (mark += edges * way) - reckoned;
          if (!isSilent) return (offset - old) * slot;
        } else {
          if (edges > 1) pass(pose, 1, firstFell, pose.travel(firstAt, side) / slot, pose.rolling);
          pass(pose, edges - 1 || 1, lastFell, reckoned, rolling);
        }
        missed = 0;
      }
      if (isSilent) {
        // It cannot have passed the next edge, either way.
        const ahead = pose.travel(getTime(), side) / slot + offset - mark;
        const excess = ahead - E.clip(ahead, way > 0 ? -0.5 : -1, way < 0 ? 0.5 : 1);
        offset -= excess;
        missed += Math.abs(excess);
      }
      if (missed < Slots.Silent - 1 && unbidden <= Slots.Coast) return (offset - old) * slot;
      way = unbidden = 0;
      return NaN;
    },
    restart: (pose) => {
      mark = pose.travel(getTime(), side) / slot + offset;
      way = missed = unbidden = 0;
    },
  };
}
