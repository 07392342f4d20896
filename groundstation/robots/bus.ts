import { MissionError } from "../base/errors.ts";
import { matches } from "./wire.ts";

/** `isRetained` marks a message from before the subscription. */
export type BusListener = (topic: string, payload: Uint8Array, isRetained: boolean) => void;

/** A connection to a broker. It mends itself, and drops what is published while it is down. */
export interface Bus {
  readonly isConnected: boolean;
  publish(topic: string, payload: Uint8Array, retain?: boolean): void;
  /** Of the wildcards, a topic may have "+". */
  subscribe(topics: string[], listener: BusListener): void;
  /** Called after each reconnection. */
  onConnect(listener: () => void): void;
  close(): Promise<void>;
}

export interface BusOptions {
  /** Retained when the connection ends, however it ends. */
  will?: { topic: string; payload: Uint8Array };
  /** A login in the URL goes before this one. */
  login?: { username: string; password: string };
  /** For mqtts: the certificate, in PEM, that the broker's must be signed by. Without it the system's are used. */
  ca?: string;
}

const CONNECT_TIMEOUT_MS = 5000;
/** Seconds. A broker sends the will after one and a half of these. */
const KEEP_ALIVE_WITH_WILL = 3;
/** The CONNACK codes of MQTT 3.1.1 for a bad login. */
const REFUSALS: unknown[] = [4, 5];

export async function connectBus(url: string, { will, login, ca }: BusOptions = {}): Promise<Bus> {
  const { connectAsync } = await import("mqtt");
  const options = {
    connectTimeout: CONNECT_TIMEOUT_MS,
    queueQoSZero: false,
    reconnectOnConnackError: true,
    ca,
    ...(new URL(url).username ? {} : login),
    ...(will && {
      will: { topic: will.topic, payload: Buffer.from(will.payload), retain: true },
      keepalive: KEEP_ALIVE_WITH_WILL,
    }),
  };
  const client = await connectAsync(url, options, false).catch((error: NodeJS.ErrnoException) => {
    const cause = REFUSALS.includes(error.code) ? "it refused the login" : (error.code ?? error.message);
    throw new MissionError(`cannot connect to the broker at ${new URL(url).host}: ${cause}`);
  });
  // The client reconnects by itself, and every message that matters is repeated.
  const ignore = (): void => {};
  client.on("error", ignore).setMaxListeners(0);
  const sendAtOnce = (): void => void (client.stream as { setNoDelay?(on: boolean): void }).setNoDelay?.(true);
  sendAtOnce();
  client.on("connect", sendAtOnce);
  const publish: Bus["publish"] = (topic, payload, retain = false) =>
    void client.publish(topic, Buffer.from(payload), { retain }, ignore);
  return {
    get isConnected(): boolean {
      return client.connected;
    },
    publish,
    subscribe: (topics, listener) => {
      const exact = new Set(topics);
      const filters = topics.filter((topic) => topic.includes("+"));
      client.on("message", (topic, payload, { retain }) => {
        if (exact.has(topic) || filters.some((filter) => matches(filter, topic))) listener(topic, payload, retain);
      });
      client.subscribe(topics, ignore);
    },
    onConnect: (listener) => void client.on("connect", listener),
    close: () => {
      // An orderly goodbye would withdraw the will.
      if (will) publish(will.topic, will.payload, true);
      return client.endAsync(!client.connected);
    },
  };
}
