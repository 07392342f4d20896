import { applyDelays } from "../planner-core/delays.ts";
import type { Gates } from "../planner-core/gates.ts";
import { type Dispatch, TrajectoryHead } from "../planner-core/messages.ts";
import { blockHold, blockZone, type Slots, searchSlots, zonesLed } from "../planner-core/slots.ts";
import { Knot } from "../planner-core/trajectory.ts";
import { Order, Zone } from "../planner-core/zones.ts";
import { decodeFloat32s } from "./cbor.ts";
import type { Link } from "./link.ts";

export interface Planning {
  link: Link;
  /** Where a neighbour publishes its trajectory. */
  topicOf(neighbour: number): string;
  later(seconds: number, step: () => void): void;
  /** Gives the robot's trajectory message, to publish. */
  planned(message: Float32Array): void;
  /** Called next, once the gates know of its decisions too. */
  finished(trajectory: Float32Array): void;
  /** A lower-priority neighbour has settled some passing orders, so gates may have opened. */
  settled(): void;
}

function isTrajectory(message: Float32Array): boolean {
  const led = message[TrajectoryHead.Led];
  const numbers = message.length - TrajectoryHead.Size - led;
  return (
    led >= 0 &&
    numbers > 0 &&
    numbers % Knot.Size === 0 &&
    message[TrajectoryHead.Headway] > 0 &&
    isFinite(E.sum(message))
  );
}

const knotsIn = (message: Float32Array): Float32Array =>
  new Float32Array(message.buffer, 4 * (TrajectoryHead.Size + message[TrajectoryHead.Led]));

/** On Espruino a view of length 0 would span the rest of the buffer. */
const ledIn = (message: Float32Array): Float32Array =>
  message[TrajectoryHead.Led]
    ? new Float32Array(message.buffer, 4 * TrajectoryHead.Size, message[TrajectoryHead.Led])
    : new Float32Array(0);

/**
 * Onboard planning. Hears the higher-priority neighbours' trajectories, finds the robot's own among them and settles
 * its zones with them. From the lower-priority neighbours' trajectories it learns how they settled the rest.
 *
 * Each step is an event of its own, so that it finds the last one's memory free.
 */
export function planOnboard(dispatch: Dispatch, given: Slots | undefined, gates: Gates, events: Planning): void {
  const zones = dispatch.zones;
  let awaited = 0;

  const isHigher = (neighbour: number): boolean => dispatch.priorities[neighbour] < dispatch.priority;

  const search = (): void => {
    const slots = given as Slots;
    given = undefined;
    const knots = applyDelays(slots.free, slots.accel, searchSlots(slots));
    const led = zonesLed(slots);
    const message = new Float32Array(TrajectoryHead.Size + led.length + knots.length);
    message.set([dispatch.mission, slots.headway, led.length].concat(led));
    message.set(knots, TrajectoryHead.Size + led.length);
    publish(message);
  };

  const publish = (message: Float32Array): void =>
    events.later(0, () => {
      events.planned(message);
      // The message leaves only when this callback returns, and robots below are waiting for it.
      events.later(0, () => {
        const led = ledIn(message);
        for (let neighbour = dispatch.priorities.length - 1; neighbour >= 0; neighbour--) {
          if (isHigher(neighbour)) gates.settle(neighbour, led, Order.Mine, Order.Theirs);
        }
        events.finished(knotsIn(message));
      });
    });

  const block = (neighbour: number, message: Float32Array): void => {
    const knots = knotsIn(message);
    for (let entry = gates.first[neighbour]; entry; entry = gates.next[entry]) {
      if (zones[(entry - 1) * Zone.Size + Zone.Order] !== Order.Mine) {
        blockZone(given as Slots, entry - 1, knots, message[TrajectoryHead.Headway]);
      }
    }
    if (!--awaited) events.later(0, search);
  };

  const take = (neighbour: number, payload: string): void => {
    const message = decodeFloat32s(payload);
    if (!message || message[TrajectoryHead.Mission] !== dispatch.mission || !isTrajectory(message)) return;
    events.link.unsubscribe(events.topicOf(neighbour));
    if (isHigher(neighbour)) block(neighbour, message);
    else {
      events.later(0, () => {
        gates.settle(neighbour, ledIn(message), Order.Theirs, Order.Mine);
        events.settled();
      });
    }
  };

  // One listener serves all neighbours, as a closure for each would take too much memory.
  const hear = (payload: string, topic: string): void => {
    const neighbour = dispatch.neighbours.indexOf(topic.split("/")[3]);
    // When a lower one is heard the wheels may be turning, so that goes in short steps. A repeat does it no harm.
    if (isHigher(neighbour)) take(neighbour, payload);
    else events.later(0, () => take(neighbour, payload));
  };

  // It needs the trajectory of a higher neighbour that may go first, and the word of a lower one that is to decide.
  const expect = (): void => {
    const expected = new Uint8Array(dispatch.priorities.length);
    for (let at = zones.length - Zone.Size; at >= 0; at -= Zone.Size) {
      const order = zones[at + Zone.Order];
      if (order === Order.Hold) blockHold(given as Slots, at / Zone.Size);
      else if (!expected[zones[at]] && (order === Order.Open || (order === Order.Theirs && isHigher(zones[at])))) {
        expected[zones[at]] = 1;
        if (isHigher(zones[at])) awaited++;
        events.link.subscribe(events.topicOf(zones[at]), hear);
      }
    }
  };
  expect();
  if (!awaited) events.later(0, search);
}
