import { type Floats, max, min } from "./math.ts";
import { Order, Zone } from "./zones.ts";

/** How far a robot may drive, from the passing orders and its neighbours' reports alone. No clock comes into it. */
export interface Gates {
  /** For each neighbour, the distance that this robot may not pass on its account. Only grows. */
  limits: Float64Array;
  /** The neighbours, the one with the least limit first. */
  queue: Uint8Array;
  /** The zones shared with a neighbour, as indices. */
  zonesWith(neighbour: number): number[];
  /** Settles the open zones with a neighbour: `mine` tells, by a zone's index, whether this robot goes first. */
  settle(neighbour: number, mine: (zone: number) => boolean): void;
  /** Takes a neighbour's progress. A late or repeated report changes nothing. */
  report(neighbour: number, progress: number): void;
}

/** Settled orders are written into `zones`. */
export function createGates(zones: Floats, neighbours: number): Gates {
  const limits = new Float64Array(neighbours);
  const progress = new Float64Array(neighbours);
  const queue = new Uint8Array(neighbours);
  // Each neighbour's zones as a linked list. An entry is a zone's index plus one, and 0 ends the list.
  const first = new Uint16Array(neighbours);
  const next = new Uint16Array(zones.length / Zone.Size + 1);

  limits.fill(Infinity);
  let queued = 0;
  let neighbour: number;
  for (let at = 0, entry = 1; at < zones.length; at += Zone.Size, entry++) {
    if (zones[at + Zone.Order] === Order.Hold) continue;
    neighbour = zones[at];
    next[entry] = first[neighbour];
    first[neighbour] = entry;
    if (zones[at + Zone.Order] !== Order.Mine && limits[neighbour] === Infinity) {
      limits[neighbour] = zones[at + Zone.Enter];
      queue[queued++] = neighbour;
    }
  }
  for (neighbour = 0; queued < neighbours; neighbour++) if (limits[neighbour] === Infinity) queue[queued++] = neighbour;

  const report = (from: number, reported: number): void => {
    if (reported > progress[from]) progress[from] = reported;
    const passed = progress[from];
    let limit = Infinity;
    let at: number;
    for (let entry = first[from]; entry; entry = next[entry]) {
      at = entry * Zone.Size - Zone.Size;
      if (zones[at + Zone.Order] === Order.Theirs) {
        if (passed < zones[at + Zone.TheirExit]) {
          limit = min(limit, max(zones[at + Zone.Enter], passed - zones[at + Zone.Gap]));
        }
      } else if (zones[at + Zone.Order] === Order.Open) limit = min(limit, zones[at + Zone.Enter]);
    }
    limits[from] = limit;
    for (at = queue.indexOf(from) + 1; at < neighbours && limits[queue[at]] < limit; at++) queue[at - 1] = queue[at];
    queue[at - 1] = from;
  };

  const zonesWith = (other: number): number[] => {
    const found: number[] = [];
    for (let entry = first[other]; entry; entry = next[entry]) found.push(entry - 1);
    return found;
  };

  return {
    limits,
    queue,
    zonesWith,
    report,
    settle: (other, mine) => {
      for (const zone of zonesWith(other)) {
        const at = zone * Zone.Size + Zone.Order;
        if (zones[at] === Order.Open) zones[at] = mine(zone) ? Order.Mine : Order.Theirs;
      }
      report(other, 0);
    },
  };
}
