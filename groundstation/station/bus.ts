import { MissionError } from "../errors.ts";

/** A connection to a broker. */
export interface Bus {
  publish(topic: string, payload: Uint8Array, retain?: boolean): void;
  /** Topics are given in full, without wildcards. */
  subscribe(topics: string[], listener: (topic: string, payload: Uint8Array) => void): void;
  close(): Promise<void>;
}

const CONNECT_TIMEOUT_MS = 5000;

export async function connectBus(url: string): Promise<Bus> {
  const { connectAsync } = await import("mqtt");
  const client = await connectAsync(url, { connectTimeout: CONNECT_TIMEOUT_MS, queueQoSZero: false }, false).catch(
    (error: NodeJS.ErrnoException) => {
      throw new MissionError(`cannot connect to the broker at ${new URL(url).host}: ${error.code ?? error.message}`);
    },
  );
  // The client reconnects by itself, and every message that matters is repeated.
  const ignore = (): void => {};
  client.on("error", ignore);
  const sendAtOnce = (): void => void (client.stream as { setNoDelay?(on: boolean): void }).setNoDelay?.(true);
  sendAtOnce();
  client.on("connect", sendAtOnce);
  return {
    publish: (topic, payload, retain = false) => void client.publish(topic, Buffer.from(payload), { retain }, ignore),
    subscribe: (topics, listener) => {
      const wanted = new Set(topics);
      client.on("message", (topic, payload) => wanted.has(topic) && listener(topic, payload));
      client.subscribe(topics, ignore);
    },
    close: () => client.endAsync(!client.connected),
  };
}
