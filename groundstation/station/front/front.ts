// The main thread's end of the front thread.
import { once } from "node:events";
import { join } from "node:path";
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from "node:worker_threads";
import { type Clock, systemClock } from "../../base/clock.ts";
import { InputError, MissionError } from "../../base/errors.ts";
import type { Address } from "../../base/listen.ts";
import { packageRoot } from "../../base/package-root.ts";
import type { Bus, BusListener } from "../../robots/bus.ts";
import { answerCall, type Call } from "../api/calls.ts";
import type { Route } from "../api/routes.ts";
import type { ApiServer } from "../api/server.ts";
import type { StationView } from "../missions/status.ts";
import type { Complaints } from "../mqtt/relay.ts";
import type { Roster } from "../mqtt/roster.ts";
import type { FromFront, FrontData, FrontOptions, Steps, ToFront } from "./messages.ts";

/** Milliseconds between the statuses that the front thread gets to answer from. */
const STATUS_EVERY = 500;
/** Messages. It bounds a catching up, should they come faster than they are dealt with. */
const MOST_BEHIND = 1e6;

/** A connection to the broker, and an HTTP server, that go on working however long this thread is busy. */
export class Front implements Bus {
  isConnected = true;
  /** Of the embedded broker. */
  brokerUrl: string | undefined;
  /** Rejected if the thread fails. */
  readonly failure: Promise<never>;
  /** Its timers catch up first. After a long stretch of work they would else find every robot silent and standing. */
  readonly clock: Clock = {
    now: systemClock.now,
    at: (time, run) =>
      systemClock.at(time, () => {
        this.catchUp();
        run();
      }),
  };
  private readonly worker: Worker;
  private readonly port: MessagePort;
  private readonly subscriptions: BusListener[] = [];
  private readonly connectListeners: (() => void)[] = [];
  private readonly calls = new Map<number, AbortController>();
  private complaints = new Map<string, string>();
  private roster: Roster | undefined;
  private served: { routes: Map<string, Route>; tellStatus(): void } | undefined;
  private step: { resolve(result: unknown): void; reject(error: Error): void } | undefined;

  private constructor(
    options: FrontOptions,
    private readonly log: (text: string) => void,
  ) {
    const { port1, port2 } = new MessageChannel();
    const workerData: FrontData = { ...options, port: port2 };
    this.worker = new Worker(join(packageRoot, "dist", "front-thread.js"), { workerData, transferList: [port2] });
    this.failure = once(this.worker, "error").then(([error]) => Promise.reject(error));
    this.port = port1.on("message", (message: FromFront) => this.take(message));
  }

  static async open(options: FrontOptions, log: (text: string) => void): Promise<Front> {
    const front = new Front(options, log);
    try {
      front.brokerUrl = (await front.awaitStep<"connected">()).url;
      return front;
    } catch (error) {
      await front.worker.terminate();
      throw error;
    }
  }

  /** Deals with all that has come while this thread was busy. */
  catchUp(): void {
    for (let count = 0; count < MOST_BEHIND; count++) {
      const received = receiveMessageOnPort(this.port);
      if (!received) return;
      this.take(received.message);
    }
  }

  publish(topic: string, payload: Uint8Array, retain?: boolean): void {
    this.post({ kind: "publish", topic, payload: new Uint8Array(payload), retain });
  }

  subscribe(topics: string[], listener: BusListener): void {
    this.post({ kind: "subscribe", subscription: this.subscriptions.push(listener) - 1, topics });
  }

  onConnect(listener: () => void): void {
    this.connectListeners.push(listener);
  }

  /** What the front thread's relay has against the tracker. The robots that it names are put on the roster. */
  relayFor(roster: Roster): Complaints {
    this.roster = roster;
    return { complaintAbout: ({ id }) => this.complaints.get(id) };
  }

  /** The routes run on this thread. */
  async serve(
    routes: Map<string, Route>,
    view: () => StationView,
    address: Address,
    token: string,
  ): Promise<ApiServer> {
    const tellStatus = (): void => this.post({ kind: "status", json: JSON.stringify(view()) });
    this.served = { routes, tellStatus };
    tellStatus();
    const urls = await this.awaitStep<"serving">({ kind: "serve", lines: [...routes.keys()], address, token });
    const timer = setInterval(() => {
      this.catchUp();
      tellStatus();
    }, STATUS_EVERY);
    const close = async (): Promise<void> => {
      clearInterval(timer);
      await this.awaitStep<"closed">({ kind: "stop serving" });
    };
    return { ...urls, close };
  }

  async close(): Promise<void> {
    await this.awaitStep<"closed">({ kind: "close" }).finally(() => this.worker.terminate());
  }

  private post(message: ToFront, transfer?: ArrayBuffer[]): void {
    this.port.postMessage(message, transfer);
  }

  private awaitStep<Step extends keyof Steps>(start?: ToFront): Promise<Steps[Step]> {
    if (start) this.post(start);
    const ended = new Promise<Steps[Step]>((resolve, reject) => {
      this.step = { resolve, reject };
    });
    return Promise.race([ended, this.failure]);
  }

  private take(message: FromFront): void {
    switch (message.kind) {
      case "done":
        this.step?.resolve(message.result);
        break;
      case "refused":
        this.step?.reject(new (message.isInput ? InputError : MissionError)(message.message));
        break;
      case "message":
        this.subscriptions[message.subscription](message.topic, message.payload, message.isRetained);
        break;
      case "reconnected":
        for (const listener of this.connectListeners) listener();
        break;
      case "news":
        this.isConnected = message.isConnected;
        this.complaints = new Map(message.complaints);
        for (const id of this.complaints.keys()) this.roster?.enrol(id);
        break;
      case "call":
        void this.answer(message.call, message.request);
        break;
      case "gone":
        this.calls.get(message.call)?.abort();
        break;
      case "log":
        this.log(message.text);
    }
  }

  private async answer(call: number, request: Call): Promise<void> {
    const gone = new AbortController();
    this.calls.set(call, gone);
    const answer = await answerCall(this.served?.routes.get(request.line) as Route, request, gone.signal);
    this.calls.delete(call);
    // So that no status is older than an answer that came before it.
    if (request.line.includes(" /api/")) this.served?.tellStatus();
    this.post({ kind: "answer", call, answer }, [answer.body.buffer]);
  }
}
