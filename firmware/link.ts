import { connectPacket, Packet, pingPacket, subscribePacket, unsubscribePacket } from "./mqtt-packets.ts";
import { createReader, type Listener } from "./mqtt-reader.ts";

/** An MQTT connection that mends itself. What is sent while it is down is dropped: senders repeat themselves. */
export interface Link {
  up: boolean;
  /** Seconds: the quickest recent answer from the broker. */
  roundTrip: number;
  send(packet: string): void;
  subscribe(topic: string, listener: Listener): void;
  unsubscribe(topic: string): void;
  unsubscribeOthers(kept: string[]): void;
  /** Call about once a second. On an ESP32 connecting blocks JavaScript, so it waits for `mayBlock`. */
  maintain(mayBlock: boolean): void;
}

export interface LinkOptions {
  host: string;
  port: number;
  client: string;
  willTopic: string;
  will: string;
}

/** Seconds. A fading signal raises no event, so a broker that answers nothing for `KEEP_ALIVE` is taken as lost. */
const KEEP_ALIVE = 6;
const PING_EVERY = 1.5;
/** Seconds by which each answer ages the quickest one, at the pace at which a tracker's quickest fix is forgotten. */
const FORGET = 7e-4;

export function createLink(options: LinkOptions): Link {
  /** Set once the broker has accepted the connection. */
  let open: Socket | undefined;
  let socket: Socket | undefined;
  const listeners: { [topic: string]: Listener | undefined } = Object.create(null);
  let answeredAt = 0;
  /** When the oldest CONNECT or PINGREQ that is still unanswered was sent, or 0. */
  let askedAt = 0;
  let packetId = 0;

  const send = (packet: string): void => {
    if (open) open.write(packet);
  };

  const nextId = (): number => {
    packetId = (packetId % 65535) + 1;
    return packetId;
  };

  const forget = (): void => {
    if (socket) socket.removeAllListeners("data");
    socket = open = undefined;
    link.up = false;
  };

  const disconnect = (): void => {
    const old = socket;
    forget();
    if (old) old.end();
  };

  const connect = (): void => {
    const whileCurrent =
      (act: (type: number, lastByte: number) => void) =>
      (type?: number, lastByte?: number): void => {
        if (socket === own) act(type as number, lastByte as number);
      };
    const hello = (): void => {
      own.write(connectPacket(options.client, KEEP_ALIVE, options.willTopic, options.will));
      askedAt = getTime();
    };
    const control = (type: number, lastByte: number): void => {
      answeredAt = getTime();
      if (askedAt && (type === Packet.Connack || type === Packet.Pingresp)) {
        link.roundTrip = Math.min(answeredAt - askedAt, link.roundTrip + FORGET);
        askedAt = 0;
      }
      if (type !== Packet.Connack) return;
      if (lastByte) disconnect();
      else {
        open = own;
        link.up = true;
        for (const topic of Object.keys(listeners)) send(subscribePacket(nextId(), topic));
      }
    };
    const own: Socket = require("net").connect({ host: options.host, port: options.port }, whileCurrent(hello));
    socket = own;
    own.on(
      "data",
      createReader(listeners, {
        control: whileCurrent(control),
        broken: whileCurrent(disconnect),
      }),
    );
    own.on("close", whileCurrent(forget));
    own.on("error", whileCurrent(forget));
  };

  const link: Link = {
    up: false,
    roundTrip: Infinity,
    send,
    subscribe: (topic, listener) => {
      listeners[topic] = listener;
      send(subscribePacket(nextId(), topic));
    },
    unsubscribe: (topic) => {
      delete listeners[topic];
      send(unsubscribePacket(nextId(), topic));
    },
    unsubscribeOthers: (kept) => {
      for (const topic of Object.keys(listeners)) if (kept.indexOf(topic) < 0) link.unsubscribe(topic);
    },
    maintain: (mayBlock) => {
      const silence = getTime() - answeredAt;
      if (socket) {
        if (silence > KEEP_ALIVE) disconnect();
        else if (silence > PING_EVERY && !askedAt) {
          send(pingPacket());
          askedAt = getTime();
        }
      } else if (mayBlock) {
        try {
          connect();
        } catch (_refused) {
          // Espruino throws when the host is unknown or refuses. The next call tries again.
        }
        answeredAt = getTime();
      }
    },
  };
  return link;
}
