import { generate, type Packet, parser } from "mqtt-packet";
import type { Clock } from "../../base/clock.ts";
import type { Random } from "../../base/random.ts";
import type { Bus, BusOptions } from "../../robots/bus.ts";
import type { TcpEvents, TcpSocket } from "../../robots/espruino/host.ts";
import { matches } from "../../robots/wire.ts";
import { NagleSender } from "./nagle.ts";
import type { Network } from "./network.ts";
import { isPublish, readPublish, splitPackets, writePublish } from "./packets.ts";

/** Seconds for one way over healthy Wi-Fi. */
const AIR_TIME = [0.002, 0.012] as const;
/** Seconds for which the broker's computer holds back an acknowledgement. It depends on the operating system. */
const ACK_DELAY = [0.04, 0.2] as const;

const [PINGREQ, PINGRESP] = [generate({ cmd: "pingreq" }), generate({ cmd: "pingresp" })];

type Subscriber = (topic: string, payload: Uint8Array, retain: boolean) => void;

/** An MQTT broker on the virtual clock, with what the protocol uses: QoS 0, retained messages and last wills. */
export class VirtualNetwork implements Network {
  private readonly subscribers = new Map<string, Set<Subscriber>>();
  /** By what follows the wildcard: what precedes it, and whose filter it is. */
  private readonly filters = new Map<string, [string, Subscriber][]>();
  /** How to drop each robot's connection, and to renew each of the others. */
  private readonly wires = new Set<() => void>();
  private readonly buses: (() => void)[] = [];
  private isUp = true;
  private readonly retained = new Map<string, Uint8Array>();

  constructor(
    private readonly clock: Clock,
    private readonly random: Random,
  ) {}

  /** The broker dies, and comes back after a while with nothing in its memory. */
  restart(seconds: number): void {
    if (!this.isUp) return;
    this.isUp = false;
    for (const store of [this.subscribers, this.filters, this.retained]) store.clear();
    for (const drop of [...this.wires]) drop();
    this.clock.at(this.clock.now() + seconds, () => {
      this.isUp = true;
      for (const rejoin of this.buses) rejoin();
    });
  }

  async connectBus({ will }: BusOptions = {}): Promise<Bus> {
    let isOpen = true;
    const subscriptions: [string, Subscriber][] = [];
    const listeners: (() => void)[] = [];
    const isConnected = (): boolean => isOpen && this.isUp;
    this.buses.push(() => {
      if (!isOpen) return;
      for (const subscription of subscriptions) this.subscribe(...subscription);
      for (const listener of listeners) listener();
    });
    return {
      publish: (topic, payload, retain = false) => {
        if (isConnected()) this.publish(topic, payload, retain);
      },
      subscribe: (topics, listener) => {
        const subscriber: Subscriber = (topic, payload, retain) =>
          this.clock.at(this.clock.now(), () => isOpen && listener(topic, payload, retain));
        for (const topic of topics) {
          subscriptions.push([topic, subscriber]);
          if (this.isUp) this.subscribe(topic, subscriber);
        }
      },
      onConnect: (listener) => void listeners.push(listener),
      get isConnected(): boolean {
        return isConnected();
      },
      close: async () => {
        if (isConnected() && will) this.publish(will.topic, will.payload, true);
        isOpen = false;
      },
    };
  }

  connectSocket(events: TcpEvents): TcpSocket {
    const lanes = { up: this.lane(), down: this.lane() };
    const sender = new NagleSender(this.clock, lanes, this.random.between(...ACK_DELAY), (bytes) => {
      if (this.wires.has(drop)) read(bytes);
    });
    const down = (arrive: () => void): void => sender.answer(arrive);
    const send = (packet: Packet): void => down(() => events.data(generate(packet)));
    const subscriber: Subscriber = (topic, payload, retain) =>
      down(() => events.data(writePublish(topic, payload, retain)));
    let leaveWill = (): void => {};

    const packets = parser().on("packet", (packet) => {
      if (packet.cmd === "connect") {
        const { will } = packet;
        if (will) leaveWill = () => this.publish(will.topic, will.payload as Buffer, will.retain ?? false);
        send({ cmd: "connack", returnCode: 0, sessionPresent: false });
      } else if (packet.cmd === "subscribe") {
        send({ cmd: "suback", messageId: packet.messageId, granted: packet.subscriptions.map(() => 0) });
        for (const { topic } of packet.subscriptions) this.subscribe(topic, subscriber);
      } else if (packet.cmd === "unsubscribe") {
        for (const topic of packet.unsubscriptions) this.subscribers.get(topic)?.delete(subscriber);
        send({ cmd: "unsuback", messageId: packet.messageId, granted: [] });
      }
    });

    const read = splitPackets((packet) => {
      if (isPublish(packet)) {
        const { topic, payload, retain } = readPublish(packet);
        this.publish(topic, payload, retain);
      } else if (packet.equals(PINGREQ)) down(() => events.data(PINGRESP));
      else packets.parse(packet);
    });

    const drop = (): void => {
      this.wires.delete(drop);
      down(events.close);
    };
    if (this.isUp) {
      this.wires.add(drop);
      down(events.open);
    } else drop();
    return {
      write: (bytes) => sender.write(bytes),
      close: () => {
        sender.flush();
        lanes.up(() => {
          if (!this.wires.delete(drop)) return;
          for (const subscribers of this.subscribers.values()) subscribers.delete(subscriber);
          leaveWill();
        });
      },
    };
  }

  async close(): Promise<void> {}

  private publish(topic: string, payload: Uint8Array, retain: boolean): void {
    if (retain && payload.length > 0) this.retained.set(topic, payload);
    else if (retain) this.retained.delete(topic);
    for (const subscriber of this.subscribers.get(topic) ?? []) subscriber(topic, payload, false);
    for (const [head, subscriber] of this.filters.get(topic.slice(topic.lastIndexOf("/"))) ?? []) {
      if (topic.startsWith(head)) subscriber(topic, payload, false);
    }
  }

  private subscribe(topic: string, subscriber: Subscriber): void {
    if (topic.includes("+")) {
      // The protocol's filters have one wildcard, which stands for the robot.
      const [head, tail] = topic.split("+");
      this.filters.set(tail, [...(this.filters.get(tail) ?? []), [head, subscriber]]);
      for (const [name, payload] of this.retained) if (matches(topic, name)) subscriber(name, payload, true);
      return;
    }
    this.subscribers.set(topic, (this.subscribers.get(topic) ?? new Set()).add(subscriber));
    const retained = this.retained.get(topic);
    if (retained) subscriber(topic, retained, true);
  }

  /** One direction of a TCP connection: a little late, and in order. */
  private lane(): (arrive: () => void) => void {
    let last = 0;
    return (arrive) => {
      last = Math.max(last, this.clock.now() + this.random.between(...AIR_TIME));
      this.clock.at(last, arrive);
    };
  }
}
