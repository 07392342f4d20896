import type { Floats } from "./math.ts";
import { Order, Zone } from "./zones.ts";

/** How far a robot may drive, from the passing orders and its neighbours' reports alone. No clock comes into it. */
export interface Gates {
  /** For each neighbour, the distance that this robot may not pass on its account. Only grows. */
  limits: Float64Array;
  /** The neighbours, the one with the least limit first. */
  queue: Uint8Array;
  /** Each neighbour's zones that still matter, as a linked list. An entry is a zone's index plus one, and 0 ends the list. */
  first: Uint16Array;
  next: Uint16Array;
  /** The least of the limits. */
  nearest(): number;
  /** Settles the undecided zones with a neighbour: those whose ids are listed get one order, and the rest the other. */
  settle(neighbour: number, ids: Floats, listed: Order, unlisted: Order): void;
  /** Takes a neighbour's progress, and moves or lifts the gates that wait for it. A late or repeated report changes nothing. */
  report(neighbour: number, progress: number): void;
}

/** Settled orders are written into `zones`. */
export function createGates(zones: Floats, neighbours: number): Gates {
  const limits = new Float64Array(neighbours);
  const progress = new Float64Array(neighbours);
  const queue = new Uint8Array(neighbours);
  const first = new Uint16Array(neighbours);
  const next = new Uint16Array(zones.length / Zone.Size + 1);

  limits.fill(Infinity);
  let queued = 0;
  // Each neighbour's latest entry so far.
  const last = new Uint16Array(neighbours);
  for (let at = 0, entry = 1, end = zones.length; at < end; at += Zone.Size, entry++) {
    const neighbour = zones[at];
    if (zones[at + Zone.Order] === Order.Hold) continue;
    if (last[neighbour]) next[last[neighbour]] = entry;
    else first[neighbour] = entry;
    last[neighbour] = entry;
    if (zones[at + Zone.Order] !== Order.Mine && limits[neighbour] === Infinity) {
      limits[neighbour] = zones[at + Zone.Enter];
      queue[queued++] = neighbour;
    }
  }
  for (let other = 0; queued < neighbours; other++) if (limits[other] === Infinity) queue[queued++] = other;

  const report = (from: number, passed: number): void => {
    const own = zones;
    let limit = Infinity;
    let at: number;
    let gate: number;
    if (passed > progress[from]) progress[from] = passed;
    else passed = progress[from];
    for (let entry = first[from]; entry; entry = next[entry]) {
      at = entry * Zone.Size - Zone.Size;
      gate = own[at + Zone.Enter];
      if (gate >= limit) break;
      // While the passing order is undecided, the gate stays at the zone's entry.
      if (own[at + Zone.Order] !== Order.Open) {
        if (own[at + Zone.Order] === Order.Mine || passed >= own[at + Zone.TheirExit]) {
          // This opens the gate, for good: the zone sets no limit any more.
          if (entry === first[from]) first[from] = next[entry];
          continue;
        }
        if (passed - own[at + Zone.Gap] > gate) gate = passed - own[at + Zone.Gap];
      }
      if (gate < limit) limit = gate;
    }
    limits[from] = limit;
    // Sorts the queue again. `gate` now holds a neighbour, as each further local slows Espruino's lookups.
    at = queue[0] === from ? 1 : queue.indexOf(from) + 1;
    for (; at < neighbours && limits[(gate = queue[at])] < limit; at++) queue[at - 1] = gate;
    queue[at - 1] = from;
  };

  return {
    limits,
    queue,
    first,
    next,
    report,
    nearest: () => (neighbours ? limits[queue[0]] : Infinity),
    settle: (neighbour, ids, listed, unlisted) => {
      for (let entry = first[neighbour]; entry; entry = next[entry]) {
        const at = entry * Zone.Size - Zone.Size;
        if (zones[at + Zone.Order] === Order.Open)
          zones[at + Zone.Order] = ids.indexOf(zones[at + Zone.Id]) < 0 ? unlisted : listed;
      }
      report(neighbour, 0);
    },
  };
}
