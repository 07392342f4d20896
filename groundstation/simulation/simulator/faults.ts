import type { Clock } from "../../base/clock.ts";
import type { Random } from "../../base/random.ts";
import type { Bus } from "../../robots/bus.ts";
import type { TcpEvents } from "../../robots/espruino/host.ts";
import type { Body } from "./body.ts";
import type { OneOffFault } from "./fault-kinds.ts";
import type { Network } from "./network.ts";
import { isPublish, splitPackets } from "./packets.ts";

export interface Faults extends Partial<Record<OneOffFault, number>> {
  /** The share of messages that a subscriber never gets. */
  loss: number;
  /** Each message is late by up to this many seconds, so they also overtake each other. */
  delay: number;
  /** Every packet to or from a robot is late by this many seconds more. */
  lag?: number;
  /** The share of robots whose bodies are held still once. */
  stall: number;
  /** The share of messages that come twice. */
  repeat?: number;
  /** Metres a second. A wheel that is asked for less stands still. */
  deadband?: number;
  /** Seconds: the motors' true lag, whatever the robot believes. */
  sluggish?: number;
  /** The camera's standard deviation in metres. In radians it is four times that. */
  noise?: number;
  /** The share of pictures that swap two robots, or turn one round. */
  misread?: number;
  /** Seconds: the longest that a robot's link stalls, before it delivers all in order. */
  burst?: number;
}

export const NO_FAULTS: Faults = { loss: 0, delay: 0, stall: 0 };

const LONGEST_STALL = 10;

/** Delivers a message now, later or never. */
export type Delivery = (deliver: () => void) => void;

export function createDelivery({ loss, delay, repeat }: Faults, clock: Clock, random: Random): Delivery {
  const send: Delivery = (deliver) => {
    if (loss > 0 && random.next() < loss) return;
    if (delay > 0) clock.at(clock.now() + random.between(0, delay), deliver);
    else deliver();
  };
  return (deliver) => {
    send(deliver);
    if (repeat && random.next() < repeat) send(deliver);
  };
}

/** The broker's side of a robot's connection, with every PUBLISH left to `delivery`. */
export function withDelivery(events: TcpEvents, delivery: Delivery): TcpEvents {
  const data = splitPackets((packet) =>
    isPublish(packet) ? delivery(() => events.data(packet)) : events.data(packet),
  );
  return { ...events, data };
}

/** The same connections, with a steady delay each way. */
export function lagged(open: Network["connectSocket"], lag: number, clock: Clock): Network["connectSocket"] {
  const late =
    <Value>(pass: (value: Value) => void) =>
    (value: Value): void =>
      clock.at(clock.now() + lag, () => pass(value));
  return (events) => {
    const wire = open({ open: late<void>(events.open), data: late(events.data), close: late<void>(events.close) });
    return { write: late(wire.write), close: wire.close };
  };
}

/** The tracker runs beside the station, so its positions do not cross the Wi-Fi on their way there. */
export const busWithDelivery = (bus: Bus, delivery: Delivery): Bus => ({
  ...bus,
  get isConnected(): boolean {
    return bus.isConnected;
  },
  subscribe: (topics, listener) =>
    bus.subscribe(topics, (topic, payload, isRetained) => {
      if (topic.endsWith("/position")) listener(topic, payload, isRetained);
      else delivery(() => bus.isConnected && listener(topic, payload, isRetained));
    }),
});

/** Holds a share of the bodies still, each at some moment between `start` and its planned arrival after that. */
export function scheduleStalls(
  bodies: readonly Body[],
  arrivals: readonly number[],
  share: number,
  start: number,
  clock: Clock,
  random: Random,
): void {
  const shuffled = bodies.map((_, robot) => ({ robot, place: random.next() })).sort((a, b) => a.place - b.place);
  for (const { robot } of shuffled.slice(0, Math.round(share * bodies.length))) {
    const from = start + random.between(0, arrivals[robot]);
    const set = (frozen: boolean) => (): void => {
      bodies[robot].frozen = frozen;
    };
    clock.at(from, set(true));
    clock.at(from + random.between(0, LONGEST_STALL), set(false));
  }
}
