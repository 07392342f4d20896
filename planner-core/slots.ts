// A robot's timing among the trajectories of its higher-priority neighbours: Chwa et al., section IV-B.
//
// Time is measured as the offset behind the robot's free run. Each zone then blocks one span of offsets on one stretch
// of the route, the slots are what is left, and a trajectory is an offset that only grows along the route.
import type { Floats } from "./math.ts";
import { Knot, lag, timeAt } from "./trajectory.ts";
import { Order, Zone } from "./zones.ts";

export interface Slots {
  zones: Floats;
  /** The robot's `freeRun`. */
  free: Float64Array;
  accel: number;
  /** The robot's `headway`. */
  headway: number;
  /** For each zone: up to this offset the robot is through in time to go first. */
  early: Float64Array;
  /** For each zone: from this offset on it can go second. */
  late: Float64Array;
  /** For each zone: an offset that the robot is sure to have by then. It only saves work. */
  floor: Float64Array;
}

export const enum Slack {
  /** Covers the rounding in messages: a leader is planned to be this much further than a gate needs. */
  Metres = 2e-4,
}

/**
 * Seconds that a robot leaves behind another: to brake to rest from full speed, for a report to arrive, and as long
 * again for the report to fall due. With less, followers brake between one report and the next.
 */
export const headway = (maxSpeed: number, accel: number, latency: number): number =>
  maxSpeed / accel + 2 * latency + 0.001;

/** Slots with nothing blocked yet. */
export function openSlots(zones: Floats, free: Float64Array, accel: number, ownHeadway: number): Slots {
  const count = zones.length / Zone.Size;
  const early = new Float64Array(count);
  early.fill(-Infinity);
  return {
    zones,
    free,
    accel,
    headway: ownHeadway,
    early,
    late: new Float64Array(count),
    floor: new Float64Array(count),
  };
}

/** Blocks the offsets that would pass a hold too soon. */
export function blockHold(slots: Slots, zone: number): void {
  const at = zone * Zone.Size;
  slots.late[zone] = slots.zones[at + Zone.HoldUntil] - timeAt(slots.free, slots.zones[at + Zone.Enter]);
}

/** Blocks the offsets at which a higher-priority neighbour is in the way. Its trajectory is not needed afterwards. */
export function blockZone(slots: Slots, zone: number, theirs: Floats, theirHeadway: number): void {
  const zones = slots.zones;
  const at = zone * Zone.Size;
  const floor = slots.floor[zone];
  let gap = zones[at + Zone.Gap];
  const ownHeadway = slots.headway;
  // Many neighbours are long gone by the time that the robot comes, and then a rough answer will do.
  const late = (slots.late[zone] =
    ownHeadway +
    lag(
      slots.free,
      theirs,
      zones[at + Zone.Enter],
      zones[at + Zone.TheirExit] - gap,
      gap + Slack.Metres,
      1e9,
      floor - ownHeadway,
    ));
  if (late <= floor) return;
  // The blocked span is at least both headways long. How far below the floor it starts is no matter.
  if (late - ownHeadway - theirHeadway >= floor && zones[at + Zone.Order] === Order.Open) {
    gap = zones[at + Zone.TheirGap];
    const enough = -theirHeadway - floor;
    const early = lag(
      theirs,
      slots.free,
      zones[at + Zone.TheirEnter],
      zones[at + Zone.Exit] - gap,
      gap + Slack.Metres,
      enough,
    );
    if (early <= enough) {
      slots.early[zone] = -early - theirHeadway;
      return;
    }
  }
  slots.floor.fill(late, zone);
}

/** Turpin et al., section 3.5: the least offset that serves for the whole route, so that the robot waits only once. */
export function startOffset(slots: Pick<Slots, "early" | "late">): number {
  let offset = 0;
  for (let zone = 0; zone < slots.late.length; zone++) {
    if (offset > slots.early[zone] && offset < slots.late[zone]) {
      offset = slots.late[zone];
      zone = -1;
    }
  }
  return offset;
}

/** A place where the robot slows or waits, and comes out at its free run's speed with a greater offset. */
export const enum Delay {
  /** The zone that called for it. */
  Zone,
  /** The free run's knot: one at rest, where the robot just waits, or the start of a cruise, on which it brakes. */
  Knot,
  From,
  To,
  Offset,
  Size,
  /** Few zones call for a delay, so their list starts short, and grows. */
  FirstRoom = 8 * Size,
  /** How far back the same fields of the delay before are. */
  KnotBefore = Size - Knot,
  FromBefore = Size - From,
  ToBefore = Size - To,
}

/**
 * The delays that bring the robot to its goal soonest. It tries to go first in every zone, and gives a zone up only
 * when it is already too late for it. Offsets only grow, so no zone is tried again, which bounds the search, and no
 * offset ever exceeds the `startOffset`. Afterwards `zonesLed` tells the passing orders.
 */
export function searchSlots(slots: Slots): Float64Array {
  const zones = slots.zones;
  const early = slots.early;
  const late = slots.late;
  const count = late.length;
  // The first entry is no delay at all; it saves the walk from looking for the list's start.
  let room: number = Delay.FirstRoom;
  let delays = new Float64Array(room);
  delays[Delay.Zone] = -1;
  let top = 0;
  let offset = 0;
  let reach = 0;
  let earlier: number;
  for (let zone = 0; zone < count; zone++) {
    if (offset <= early[zone]) {
      const exit = zones[zone * Zone.Size + Zone.Exit];
      if (exit > reach) reach = exit;
    } else {
      early[zone] = -Infinity;
      if (offset < late[zone]) {
        if ((top += Delay.Size) === room) {
          const full = delays;
          delays = new Float64Array((room *= 2));
          delays.set(full);
        }
        delays[top] = zone;
        delays[top + Delay.Offset] = offset = late[zone];
        const from = placeDelay(slots, zones[zone * Zone.Size + Zone.Enter], delays, top);
        if (from < reach + Slack.Metres && (earlier = firstMissed(slots, zone, from, offset)) < zone) {
          early[earlier] = -Infinity;
          while (delays[top] >= earlier) top -= Delay.Size;
          offset = delays[top + Delay.Offset];
          zone = earlier - 1;
        }
      }
    }
  }
  // On Espruino a view of length 0 would span the rest of the buffer.
  return top ? new Float64Array(delays.buffer, Delay.Size * 8, top) : new Float64Array(0);
}

/** The ids of the zones in which the search has the robot go before a higher-priority neighbour. */
export function zonesLed(slots: Slots): number[] {
  const ids: number[] = [];
  for (let zone = slots.early.length - 1; zone >= 0; zone--) {
    if (slots.early[zone] >= 0) ids.push(slots.zones[zone * Zone.Size + Zone.Id]);
  }
  return ids;
}

/** The first zone that the robot meant to lead through, and no longer can if it has this offset from `from` on. */
function firstMissed(slots: Slots, before: number, from: number, offset: number): number {
  const zones = slots.zones;
  const early = slots.early;
  let zone = 0;
  for (; zone < before; zone++) {
    if (early[zone] >= 0 && offset > early[zone] && zones[zone * Zone.Size + Zone.Exit] + Slack.Metres > from) break;
  }
  return zone;
}

/** Puts a delay as late as it can go, with room to stop and to regain speed by `enter`. Returns where it begins. */
export function placeDelay(slots: Slots, enter: number, delays: Float64Array, top: number): number {
  const free = slots.free;
  let at = delays[top - Delay.KnotBefore];
  let to = enter;
  let from: number;
  while (free[at + Knot.NextS] <= enter) at += Knot.Size;
  for (; ; at -= Knot.Size) {
    const v = free[at + Knot.V];
    if (v && !free[at + Knot.A] && (from = to - (v * v) / slots.accel) >= free[at + Knot.S]) break;
    to = from = free[at + Knot.S];
    if (!v) break;
  }
  // Without room of its own, it lengthens the delay before it.
  if (from < delays[top - Delay.ToBefore]) {
    at = delays[top - Delay.KnotBefore];
    from = delays[top - Delay.FromBefore];
    to = delays[top - Delay.ToBefore];
  }
  delays[top + Delay.Knot] = at;
  delays[top + Delay.To] = to;
  return (delays[top + Delay.From] = from);
}
