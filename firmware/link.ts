import { max, min } from "../planner-core/math.ts";
import { say } from "./console.ts";
import { Packet, PING_PACKET, subscribePacket, unsubscribePacket } from "./mqtt-packets.ts";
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
  subscribe(topic: string, listener: Listener | undefined): void;
  /** Gives a subscribed topic another listener. With none, its messages are skipped without taking memory. */
  listen(topic: string, listener: Listener | undefined): void;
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
  const host = options.host;
  const port = options.port;
  const greeting = options.greeting;
  const changed = options.changed;

  const forget = (): void => {
    if (socket) {
      socket.removeAllListeners("data");
      // Espruino never closes a socket whose data nobody takes.
      socket.on("data", () => {});
    }
    socket = open = undefined;
    if (!link.up) return;
    link.up = false;
    changed();
  };

  const disconnect = (): void => {
    const old = socket;
    forget();
    if (old) old.end();
  };

  const hearControl = (type: number, lastByte: number): void => {
    link.answeredAt = getTime();
    if (askedAt && (type === Packet.Pingresp || type === Packet.Connack)) {
      link.roundTrip = min((lastTrip = link.answeredAt - askedAt), link.roundTrip + Timing.Forget);
      askedAt = 0;
    }
    if (type !== Packet.Connack) return;
    if (lastByte) {
      say("Giveway: the broker refused it, with code " + lastByte);
      disconnect();
    } else {
      open = socket;
      link.up = true;
      for (const topic of Object.keys(listeners)) link.subscribe(topic, listeners[topic]);
      changed();
    }
  };

  // The events of a socket that it has given up may still come.
  const connect = (): void => {
    "seldom";
    const own: Socket = require("net").connect({ host, port }, () => {
      if (socket !== own) return;
      own.write(greeting);
      askedAt = getTime();
    });
    const ended = (): unknown => socket === own && forget();
    socket = own;
    own.on(
      "data",
      createReader(listeners, {
        control: (type, lastByte) => socket === own && hearControl(type, lastByte),
        broken: () => socket === own && disconnect(),
      }),
    );
    own.on("close", ended);
    own.on("error", ended);
  };

  const link: Link = {
    up: false,
    roundTrip: Infinity,
    answeredAt: 0,
    isQuick: () => max(lastTrip, askedAt && getTime() - askedAt) < link.roundTrip + Timing.Quick,
    send: (packet) => {
      if (open) open.write(packet);
    },
    subscribe: (topic, listener) => {
      "seldom";
      listeners[topic] = listener;
      link.send(subscribePacket((packetId = (packetId % 65535) + 1), topic));
    },
    listen: (topic, listener) => {
      listeners[topic] = listener;
    },
    unsubscribe: (topic) => {
      "seldom";
      delete listeners[topic];
      link.send(unsubscribePacket((packetId = (packetId % 65535) + 1), topic));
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
          link.send(PING_PACKET);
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
