import { applyDelays } from "../planner-core/delays.ts";
import type { Gates } from "../planner-core/gates.ts";
import { max } from "../planner-core/math.ts";
import { type Dispatch, TrajectoryHead } from "../planner-core/messages.ts";
import { speedLimits } from "../planner-core/route.ts";
import { blockHold, blockZone, headway, openSlots, type Slots, searchSlots, zonesLed } from "../planner-core/slots.ts";
import { freeRun } from "../planner-core/trajectory.ts";
import { Order, Zone } from "../planner-core/zones.ts";
import type { Follower } from "./follower.ts";
import type { Link } from "./link.ts";
import type { Listener } from "./mqtt-reader.ts";
import { knotsIn, ledIn, readTrajectory, writeTrajectory } from "./trajectories.ts";

/** @internal */
export interface Planning {
  link: Link;
  /** Where a neighbour publishes its trajectory. */
  topicOf(neighbour: number): string;
  later(seconds: number, step: () => void): void;
  /** Hears the trajectories of lower-priority neighbours. */
  hearLower: Listener;
  /** Gives the robot's trajectory message, to publish, and its route's `speedLimits`. */
  planned(message: Float32Array, limits: Float64Array): void;
}

/** A topic's fourth level names its robot. */
const senderOf = (topic: string, neighbours: string[]): number => neighbours.indexOf(topic.split("/")[3]);

/**
 * Onboard planning. Hears the higher-priority neighbours' trajectories, and finds the robot's own among them.
 * The dispatch's speed and acceleration must be ones that the robot can keep to.
 *
 * Each step is an event of its own, so that it finds the last one's memory free. After the last, nothing here stays.
 */
export function planOnboard(dispatch: Dispatch, gates: Gates, events: Planning): void {
  "seldom";
  const zones = dispatch.zones;
  const accel = dispatch.maxAccel;
  const ownHeadway = headway(dispatch.maxSpeed, accel, max(0, dispatch.latency));
  const limits = speedLimits(dispatch.route, dispatch.maxSpeed, accel);
  let free: Float64Array | undefined = freeRun(dispatch.route, limits, accel);
  let slots: Slots | undefined = openSlots(zones, free, accel, ownHeadway);
  let awaited = 0;

  // It lets go of each array as soon as it has the next.
  const search = (): void => {
    "seldom";
    const delays = searchSlots(slots as Slots);
    const led = zonesLed(slots as Slots);
    slots = undefined;
    const knots = applyDelays(free as Float64Array, accel, delays);
    free = undefined;
    events.planned(writeTrajectory(dispatch.mission, ownHeadway, led, knots), limits);
  };

  // One listener serves all neighbours, as a closure for each would take too much memory.
  const hear: Listener = (payload, topic) => {
    const message = readTrajectory(payload, dispatch.mission, true);
    if (!message) return;
    events.link.unsubscribe(topic);
    const knots = knotsIn(message);
    for (let entry = gates.first[senderOf(topic, dispatch.neighbours)]; entry; entry = gates.next[entry]) {
      if (zones[(entry - 1) * Zone.Size + Zone.Order] !== Order.Mine) {
        blockZone(slots as Slots, entry - 1, knots, message[TrajectoryHead.Headway]);
      }
    }
    if (!--awaited) events.later(0, search);
  };

  // It needs the trajectory of a higher neighbour that may go first, and the word of a lower one that is to decide.
  const expected = new Uint8Array(dispatch.priorities.length);
  for (let at = zones.length - Zone.Size; at >= 0; at -= Zone.Size) {
    const order = zones[at + Zone.Order];
    const neighbour = zones[at];
    if (order === Order.Hold) blockHold(slots, at / Zone.Size);
    else if (!expected[neighbour]) {
      const isHigher = dispatch.priorities[neighbour] < dispatch.priority;
      if (order === Order.Open || (order === Order.Theirs && isHigher)) {
        expected[neighbour] = 1;
        if (isHigher) awaited++;
        events.link.subscribe(events.topicOf(neighbour), isHigher ? hear : events.hearLower);
      }
    }
  }
  if (!awaited) events.later(0, search);
}

/** Tells the gates of the robot's own decisions, which are in its trajectory message. */
export function settleWithHigher(dispatch: Dispatch, gates: Gates, message: Float32Array): void {
  const led = ledIn(message);
  for (let neighbour = dispatch.priorities.length - 1; neighbour >= 0; neighbour--) {
    if (dispatch.priorities[neighbour] < dispatch.priority) gates.settle(neighbour, led, Order.Mine, Order.Theirs);
  }
}

/**
 * Learns from the lower-priority neighbours' trajectories how they settled their zones, which may open gates.
 * The wheels may be turning, so it goes in short steps. A repeat does it no harm.
 */
export function hearDecisions(
  dispatch: Dispatch,
  gates: Gates,
  link: Link,
  later: Planning["later"],
  driving: { follower?: Pick<Follower, "setGate"> },
): Listener {
  const mission = dispatch.mission;
  const neighbours = dispatch.neighbours;
  return (payload, topic) =>
    later(0, () => {
      const message = readTrajectory(payload, mission, false);
      if (!message) return;
      link.unsubscribe(topic);
      later(0, () => {
        gates.settle(senderOf(topic, neighbours), ledIn(message), Order.Theirs, Order.Mine);
        if (driving.follower) driving.follower.setGate(gates.nearest());
      });
    });
}
