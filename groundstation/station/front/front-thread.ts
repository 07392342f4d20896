// The thread that holds all of a station's sockets. It must never parse or build anything as large as a map or a plan.
import { workerData } from "node:worker_threads";
import { systemClock } from "../../base/clock.ts";
import { InputError, MissionError } from "../../base/errors.ts";
import { type ApiServer, serveCalls } from "../api/server.ts";
import { Forwarder } from "./forwarder.ts";
import type { FromFront, FrontData, Steps, ToFront } from "./messages.ts";
import { OrderKeeper } from "./order-keeper.ts";
import { reachBroker } from "./reach-broker.ts";

/** Milliseconds. */
const NEWS_EVERY = 100;

const { port, ...options }: FrontData = workerData;
const post = (message: FromFront, transfer?: ArrayBuffer[]): void => port.postMessage(message, transfer);

/** Tells the main thread how a step has ended. Any other error ends this thread, and with it the station. */
async function step(take: () => Promise<Steps[keyof Steps]>): Promise<void> {
  try {
    post({ kind: "done", result: await take() });
  } catch (error) {
    if (!(error instanceof InputError || error instanceof MissionError)) throw error;
    post({ kind: "refused", isInput: error instanceof InputError, message: error.message });
  }
}

async function open(): Promise<Steps["connected"]> {
  const { bus, embedded } = await reachBroker(options, (text) => post({ kind: "log", text }));
  const keeper = new OrderKeeper(bus, systemClock, options.fleet);
  const forwarder = new Forwarder(keeper, post);
  let api: ApiServer | undefined;

  let told = "";
  const tellNews = (): void => {
    const news: FromFront = { kind: "news", isConnected: bus.isConnected, complaints: keeper.complaints() };
    if (JSON.stringify(news) !== told) post(news);
    told = JSON.stringify(news);
  };
  setInterval(tellNews, NEWS_EVERY);
  bus.onConnect(() => {
    tellNews();
    post({ kind: "reconnected" });
  });

  port.on("message", (message: ToFront) => {
    switch (message.kind) {
      case "publish":
        return keeper.publish(message.topic, message.payload, message.retain);
      case "subscribe": {
        const { subscription, topics } = message;
        // A payload is a view of all that was read with it, and the port would copy the whole.
        return bus.subscribe(topics, (topic, payload, isRetained) =>
          post({ kind: "message", subscription, topic, payload: new Uint8Array(payload), isRetained }),
        );
      }
      case "serve":
        return step(async () => {
          const { lines, address, token } = message;
          api = await serveCalls(lines, (call, gone) => forwarder.answer(call, gone), address, token);
          return { url: api.url, pageUrl: api.pageUrl };
        });
      case "answer":
        return forwarder.take(message.call, message.answer);
      case "status":
        forwarder.status = message.json;
        return;
      case "stop serving":
        return step(async () => {
          await api?.close();
          return {};
        });
      case "close":
        return step(async () => {
          keeper.close();
          await bus.close();
          await embedded?.close();
          return {};
        });
    }
  });
  return { url: embedded?.url };
}

await step(open);
