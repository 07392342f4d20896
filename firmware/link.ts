import { say } from "./console.ts";
import { Packet, pingPacket, subscribePacket, unsubscribePacket } from "./mqtt-packets.ts";
import { createReader, type Listener } from "./mqtt-reader.ts";
import { restartTimers } from "./timers.ts";

/**
 * An MQTT connection that mends itself. What is sent while it is down is dropped: senders repeat themselves.
 * @internal
 */
export interface Link {
  up: boolean;
  /** Seconds: the quickest recent answer from the broker. */
  roundTrip: number;
  /** When the broker last answered. It is asked about every two seconds. */
  answeredAt: number;
  /** Whether the broker's last answer was about as quick as that, and none is overdue. */
  isQuick(): boolean;
  send(packet: string): void;
  subscribe(topic: string, listener: Listener): void;
  unsubscribe(topic: string): void;
  unsubscribeEndingIn(ending: string): void;
  /** Call about once a second. On an ESP32 connecting blocks JavaScript, so the motors must be off while it is down. */
  maintain(mayConnect: boolean): void;
}

/** @internal */
export interface LinkOptions {
  host: string;
  port: number;
  /** The CONNECT packet, made with `Timing.KeepAlive`. */
  greeting: string;
  /** Called when the link has come up, or has gone down. */
  changed(): void;
}

/** Seconds. */
export const enum Timing {
  /** A fading signal raises no event, so a broker that answers nothing for this long is taken as lost. */
  KeepAlive = 6,
  PingEvery = 1.5,
  Quick = 0.1,
  /** If `maintain` comes this long after a connect(), that has blocked. */
  Blocked = 2,
  /** Each answer ages the quickest one by this, at the pace at which a tracker's quickest fix is forgotten. */
  Forget = 7e-4,
}

export function createLink(options: LinkOptions): Link {
  /** Set once the broker has accepted the connection. */
  let open: Socket | undefined;
  let socket: Socket | undefined;
  const listeners: { [topic: string]: Listener | undefined } = Object.create(null);
  /** When the oldest CONNECT or PINGREQ that is still unanswered was sent, or 0. */
  let askedAt = 0;
  let lastTrip = 0;
  let packetId = 0;
  /** Whether the last `maintain` called connect(). */
  let hasDialled = false;

  const send = (packet: string): void => {
    if (open) open.write(packet);
  };

  const nextId = (): number => {
    packetId = (packetId % 65535) + 1;
    return packetId;
  };

  const forget = (): void => {
    if (socket) {
      socket.removeAllListeners("data");
      // Espruino never closes a socket whose data nobody takes.
      socket.on("data", () => {});
    }
    socket = open = undefined;
    if (!link.up) return;
    link.up = false;
    options.changed();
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
      own.write(options.greeting);
      askedAt = getTime();
    };
    const control = (type: number, lastByte: number): void => {
      const answeredAt = (link.answeredAt = getTime());
      if (askedAt && (type === Packet.Connack || type === Packet.Pingresp)) {
        link.roundTrip = Math.min((lastTrip = answeredAt - askedAt), link.roundTrip + Timing.Forget);
        askedAt = 0;
      }
      if (type !== Packet.Connack) return;
      if (lastByte) {
        say("Giveway: the broker refused it, with code " + lastByte);
        disconnect();
      } else {
        open = own;
        link.up = true;
        for (const topic of Object.keys(listeners)) send(subscribePacket(nextId(), topic));
        options.changed();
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
    answeredAt: 0,
    isQuick: () => Math.max(lastTrip, askedAt && getTime() - askedAt) < link.roundTrip + Timing.Quick,
    send,
    subscribe: (topic, listener) => {
      listeners[topic] = listener;
      send(subscribePacket(nextId(), topic));
    },
    unsubscribe: (topic) => {
      delete listeners[topic];
      send(unsubscribePacket(nextId(), topic));
    },
    unsubscribeEndingIn: (ending) => {
      for (const topic of Object.keys(listeners)) if (topic.endsWith(ending)) link.unsubscribe(topic);
    },
    maintain: (mayConnect) => {
      const silence = getTime() - link.answeredAt;
      const wasBlocked = hasDialled && silence > Timing.Blocked;
      hasDialled = false;
      if (wasBlocked) {
        // Nor does it call again at once: the console gets a turn.
        restartTimers();
        link.answeredAt = getTime();
      } else if (socket) {
        if (silence > Timing.KeepAlive) disconnect();
        else if (silence > Timing.PingEvery && !askedAt) {
          send(pingPacket());
          askedAt = getTime();
        }
      } else if (mayConnect) {
        hasDialled = true;
        link.answeredAt = getTime();
        try {
          connect();
        } catch (_refused) {
          // Espruino throws when the host is unknown or refuses. The next call tries again.
        }
      }
    },
  };
  return link;
}
