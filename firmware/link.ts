import {
  connectPacket,
  createReader,
  pingPacket,
  retainedPacket,
  subscribePacket,
  unsubscribePacket,
} from "./mqtt-packets.ts";

export type Listener = (payload: string) => void;

/** An MQTT connection that mends itself. What is published while it is down is dropped: senders repeat themselves. */
export interface Link {
  up: boolean;
  subscribe(topic: string, listener: Listener): void;
  unsubscribe(topic: string): void;
  unsubscribeAll(matches: (topic: string) => boolean): void;
  /** Every message is retained, so that a robot that subscribes late gets the newest at once. */
  publish(topic: string, payload: string): void;
  /** Call about once a second. On an ESP32 connecting blocks JavaScript, so it waits for `mayBlock`. */
  maintain(now: number, mayBlock: boolean): void;
}

export interface LinkOptions {
  host: string;
  port: number;
  client: string;
  willTopic: string;
  will: string;
  /** Called with whatever a listener throws. */
  onError(error: unknown): void;
}

/** Seconds. A fading signal raises no event, so silence for `KEEP_ALIVE` is taken as a lost connection. */
const KEEP_ALIVE = 5;
const PING_EVERY = 2;

export function createLink(options: LinkOptions): Link {
  const listeners: { [topic: string]: Listener | undefined } = {};
  let socket: Socket | undefined;
  let heard = false;
  let heardAt = 0;
  let pingedAt = 0;
  let packetId = 0;

  const nextId = (): number => {
    packetId = (packetId % 65535) + 1;
    return packetId;
  };

  const send = (packet: string): void => {
    if (link.up && socket) socket.write(packet);
  };

  const disconnect = (): void => {
    const old = socket;
    socket = undefined;
    link.up = false;
    if (old) old.end();
  };

  const connect = (): void => {
    let draining = false;
    const reader = createReader(
      (topic, payload) => {
        const listener = listeners[topic];
        try {
          if (typeof listener === "function") listener(payload);
        } catch (error) {
          options.onError(error);
        }
      },
      (accepted) => {
        link.up = accepted;
        if (!accepted) disconnect();
        for (const topic in listeners) send(subscribePacket(nextId(), topic));
      },
      disconnect,
    );
    // One packet at a time, so that a burst of them cannot hold up the control tick.
    const drain = (): void => {
      draining = false;
      if (socket === own && reader.next()) {
        draining = true;
        setTimeout(drain, 0);
      }
    };
    const own: Socket = require("net").connect({ host: options.host, port: options.port }, () => {
      if (socket === own) own.write(connectPacket(options.client, KEEP_ALIVE, options.willTopic, options.will));
    });
    const lost = (): void => {
      if (socket !== own) return;
      socket = undefined;
      link.up = false;
    };
    socket = own;
    own.on("data", (chunk) => {
      if (socket !== own) return;
      heard = true;
      reader.add(chunk);
      if (!draining) drain();
    });
    own.on("close", lost);
    own.on("error", lost);
  };

  const link: Link = {
    up: false,
    subscribe: (topic, listener) => {
      listeners[topic] = listener;
      send(subscribePacket(nextId(), topic));
    },
    unsubscribe: (topic) => {
      delete listeners[topic];
      send(unsubscribePacket(nextId(), topic));
    },
    unsubscribeAll: (matches) => Object.keys(listeners).filter(matches).forEach(link.unsubscribe),
    publish: (topic, payload) => send(retainedPacket(topic, payload)),
    maintain: (now, mayBlock) => {
      if (heard) heardAt = now;
      heard = false;
      if (!socket) {
        if (!mayBlock) return;
        heardAt = now;
        try {
          connect();
        } catch (_refused) {
          // Espruino throws when the host is unknown or refuses. The next call tries again.
        }
      } else if (now - heardAt > KEEP_ALIVE) disconnect();
      else if (now - pingedAt >= PING_EVERY) {
        pingedAt = now;
        send(pingPacket());
      }
    },
  };
  return link;
}
