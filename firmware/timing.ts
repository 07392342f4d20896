import { applyDelays } from "../planner-core/delays.ts";
import type { Gates } from "../planner-core/gates.ts";
import type { Dispatch, TrajectoryMessage } from "../planner-core/messages.ts";
import { blockHold, blockZone, goesFirst, type Slots, searchSlots } from "../planner-core/slots.ts";
import { Knot } from "../planner-core/trajectory.ts";
import { Order, Zone } from "../planner-core/zones.ts";
import { decode } from "./cbor.ts";
import { isPacked } from "./dispatch.ts";

export interface PlanningEvents {
  /** Starts and ends the hearing of a neighbour's trajectories. */
  listen(neighbour: number, listener: (payload: string) => void): void;
  ignore(neighbour: number): void;
  /** `first` has the ids of the open zones where this robot goes before a higher-priority one. */
  planned(trajectory: Float64Array, first: number[]): void;
  /** Some passing orders have been settled, so gates may have opened. */
  settled(): void;
}

/**
 * Onboard planning. Hears the higher-priority neighbours' trajectories, finds the robot's own among them and settles
 * its zones with them. From the lower-priority neighbours' trajectories it learns how they settled the rest.
 */
export function planOnboard(dispatch: Dispatch, slots: Slots, gates: Gates, events: PlanningEvents): void {
  const zones = dispatch.zones;
  const higher: number[] = [];
  let awaited = 0;

  const isHigher = (neighbour: number): boolean => dispatch.priorities[neighbour] < dispatch.priority;

  const finish = (): void => {
    const trajectory = applyDelays(slots.free, slots.accel, searchSlots(slots));
    const first: number[] = [];
    for (let zone = 0; zone < slots.late.length; zone++) {
      if (goesFirst(slots, zone)) first.push(zones[zone * Zone.Size + Zone.Id]);
    }
    // The message leaves only when this callback returns, and robots below are waiting for it.
    setTimeout(() => {
      for (const neighbour of higher) gates.settle(neighbour, (zone) => goesFirst(slots, zone));
      events.settled();
    }, 0);
    events.planned(trajectory, first);
  };

  const hear = (neighbour: number, payload: string): void => {
    const message = decode(payload) as TrajectoryMessage;
    if (!Array.isArray(message) || message[0] !== dispatch.mission || !isPacked(message[3], 1)) return;
    const knots = message[2];
    if (!isHigher(neighbour)) {
      gates.settle(neighbour, (zone) => message[3].indexOf(zones[zone * Zone.Size + Zone.Id]) < 0);
    } else if (isPacked(knots, Knot.Size) && knots.length && message[1] > 0 && message[1] < Infinity) {
      for (const zone of gates.zonesWith(neighbour)) {
        if (zones[zone * Zone.Size + Zone.Order] !== Order.Mine) blockZone(slots, zone, knots, message[1]);
      }
      if (!--awaited) finish();
    } else return;
    events.ignore(neighbour);
    events.settled();
  };

  // It needs the trajectory of a higher neighbour that may go first, and the word of a lower one that is to decide.
  const expected = new Uint8Array(dispatch.neighbours.length);
  for (let at = 0; at < zones.length; at += Zone.Size) {
    const order = zones[at + Zone.Order];
    if (order === Order.Hold) blockHold(slots, at / Zone.Size);
    else if (order === Order.Open || (order === Order.Theirs && isHigher(zones[at]))) expected[zones[at]] = 1;
  }
  expected.forEach((needed, neighbour) => {
    if (!needed) return;
    if (isHigher(neighbour)) awaited = higher.push(neighbour);
    events.listen(neighbour, (payload) => hear(neighbour, payload));
  });
  if (!awaited) finish();
}
