// The process that holds all of a station's sockets. It must never parse or build anything as large as a map or a plan.
import { Socket } from "node:net";
import { InputError, MissionError } from "../../base/errors.ts";
import { type ApiServer, serveCalls } from "../api/server.ts";
import { Forwarder } from "./forwarder.ts";
import { FROM_FRONT, type FromFront, type FrontOptions, type Steps, type ToFront } from "./messages.ts";
import { OrderKeeper } from "./order-keeper.ts";
import { receive, Sender } from "./pipe.ts";
import { reachBroker } from "./reach-broker.ts";
import { clockWith } from "./shared-clock.ts";

/** Milliseconds. */
const NEWS_EVERY = 100;

// Ctrl-C and service managers signal both processes. The main one closes this one in its turn.
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => {});
process.on("uncaughtException", (error) => {
  console.error(process.env.GIVEWAY_DEBUG ? error : `error: a fault in Giveway itself: ${error}`);
  process.exit(1);
});

const sender = new Sender<FromFront>(new Socket({ fd: FROM_FRONT, readable: false }).on("error", () => process.exit()));
const post = (message: FromFront, body?: Uint8Array[]): void => sender.send(message, body);
let take: ((message: ToFront, body: Uint8Array[]) => void) | undefined;

/** Tells the main process how a step has ended. Any other error ends this process, and with it the station. */
async function step(work: () => Promise<Steps[keyof Steps]>): Promise<void> {
  try {
    post({ kind: "done", result: await work() });
  } catch (error) {
    if (!(error instanceof InputError || error instanceof MissionError)) throw error;
    post({ kind: "refused", isInput: error instanceof InputError, message: error.message });
  }
}

async function open(options: FrontOptions, clockOffset: number): Promise<Steps["connected"]> {
  const { bus, embedded } = await reachBroker(options, (text) => post({ kind: "log", text }));
  const keeper = new OrderKeeper(bus, clockWith(clockOffset), options.fleet);
  const forwarder = new Forwarder(keeper, post);
  let api: ApiServer | undefined;

  let told = "";
  const tellNews = (): void => {
    const news: FromFront = {
      kind: "news",
      isConnected: bus.isConnected,
      complaints: keeper.complaints(),
      quality: keeper.quality,
    };
    if (JSON.stringify(news) !== told) post(news);
    told = JSON.stringify(news);
  };
  setInterval(tellNews, NEWS_EVERY);
  bus.onConnect(() => {
    tellNews();
    post({ kind: "reconnected" });
  });

  take = (message, body) => {
    switch (message.kind) {
      case "publish":
        return keeper.publish(message.topic, new Uint8Array(message.payload), message.retain);
      case "subscribe": {
        const { subscription, topics } = message;
        return bus.subscribe(topics, (topic, payload, isRetained) =>
          post({ kind: "message", subscription, topic, payload, isRetained }),
        );
      }
      case "serve":
        return step(async () => {
          const { lines, address, token } = message;
          api = await serveCalls(lines, (call, gone) => forwarder.answer(call, gone), address, token);
          return { url: api.url, pageUrl: api.pageUrl };
        });
      case "answer":
        return forwarder.take(message.call, { status: message.status, body });
      case "status":
        forwarder.status = message.json;
        return;
      case "mark":
        return post({ kind: "echo" });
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
  };
  return { url: embedded?.url };
}

for await (const [message, body] of receive<ToFront>(process.stdin)) {
  if (message.kind === "open") void step(() => open(message.options, message.clockOffset));
  else take?.(message, body);
}
// The main process is gone, however it ended. With no goodbye, an outside broker sends the station's will.
process.exit();
