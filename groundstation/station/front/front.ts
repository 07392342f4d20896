// The main process's end of the front.
import { type Clock, systemClock } from "../../base/clock.ts";
import { InputError, MissionError } from "../../base/errors.ts";
import type { Address } from "../../base/listen.ts";
import type { Bus, BusListener } from "../../robots/bus.ts";
import { answerCall, type Call } from "../api/calls.ts";
import type { Route } from "../api/routes.ts";
import type { ApiServer } from "../api/server.ts";
import type { StationView } from "../missions/status.ts";
import { REPORTS } from "../mqtt/page-tracker.ts";
import type { TrackerNews } from "../mqtt/relay.ts";
import type { Roster } from "../mqtt/roster.ts";
import { CatchUp } from "./catch-up.ts";
import type { FromFront, FrontOptions, Steps, ToFront } from "./messages.ts";
import { receive, Sender } from "./pipe.ts";
import { clockOffset } from "./shared-clock.ts";
import { spawnFront } from "./spawn-front.ts";

/** Seconds between the statuses that the front gets to answer from. */
const STATUS_EVERY = 0.5;

/** A connection to the broker, and an HTTP server, that go on working however long this process is busy. */
export class Front implements Bus {
  isConnected = true;
  /** Of the embedded broker. */
  brokerUrl: string | undefined;
  /** Rejected if the front ends. */
  readonly failure: Promise<never>;
  /** Its timers catch up first. After a long stretch of work they would else find every robot silent and standing. */
  readonly clock: Clock = {
    now: systemClock.now,
    at: (time, run) => systemClock.at(time, () => this.catchUp.after(run)),
  };
  private readonly process = spawnFront();
  private readonly sender = new Sender<ToFront>(this.process.input);
  private readonly catchUp = new CatchUp(systemClock.now, () => this.post({ kind: "mark" }));
  private readonly subscriptions: BusListener[] = [];
  private readonly connectListeners: (() => void)[] = [];
  private readonly calls = new Map<number, AbortController>();
  private complaints = new Map<string, string>();
  private readonly trackerNews: TrackerNews = {
    complaintAbout: ({ id }) => this.complaints.get(id),
    quality: undefined,
  };
  private roster: Roster | undefined;
  private served: { routes: Map<string, Route>; tellStatus(): void } | undefined;
  private step: { resolve(result: unknown): void; reject(error: Error): void } | undefined;

  private constructor(private readonly log: (text: string) => void) {
    this.failure = this.process.failure;
    void this.listen();
  }

  static async open(options: FrontOptions, log: (text: string) => void): Promise<Front> {
    const front = new Front(log);
    try {
      const { url } = await front.awaitStep<"connected">({ kind: "open", options, clockOffset: clockOffset() });
      front.brokerUrl = url;
      return front;
    } catch (error) {
      await front.process.end();
      throw error;
    }
  }

  /** Resolved when all that has come while this process was busy is dealt with. */
  caughtUp(): Promise<void> {
    return new Promise((resolve) => this.catchUp.after(resolve));
  }

  publish(topic: string, payload: Uint8Array, retain?: boolean): void {
    this.post({ kind: "publish", topic, payload, retain });
  }

  subscribe(topics: string[], listener: BusListener): void {
    this.post({ kind: "subscribe", subscription: this.subscriptions.push(listener) - 1, topics });
  }

  onConnect(listener: () => void): void {
    this.connectListeners.push(listener);
  }

  /** What the front's relay has against the tracker. The robots that it names are put on the roster. */
  relayFor(roster: Roster): TrackerNews {
    this.roster = roster;
    return this.trackerNews;
  }

  /** The routes run in this process. */
  async serve(
    routes: Map<string, Route>,
    view: () => StationView,
    address: Address,
    token: string,
  ): Promise<ApiServer> {
    const tellStatus = (): void => this.post({ kind: "status", json: JSON.stringify(view()) });
    this.served = { routes, tellStatus };
    tellStatus();
    const urls = await this.awaitStep<"serving">({ kind: "serve", lines: [...routes.keys(), REPORTS], address, token });
    let isServing = true;
    const keepTelling = (): void => {
      if (!isServing) return;
      tellStatus();
      this.clock.at(this.clock.now() + STATUS_EVERY, keepTelling);
    };
    keepTelling();
    const close = async (): Promise<void> => {
      isServing = false;
      await this.awaitStep<"closed">({ kind: "stop serving" });
    };
    return { ...urls, close };
  }

  async close(): Promise<void> {
    await this.awaitStep<"closed">({ kind: "close" }).finally(() => this.process.end());
  }

  private post(message: ToFront, body?: Uint8Array[]): void {
    this.sender.send(message, body);
  }

  private async listen(): Promise<void> {
    for await (const [message, body] of receive<FromFront>(this.process.output)) this.take(message, body);
  }

  private awaitStep<Step extends keyof Steps>(start: ToFront): Promise<Steps[Step]> {
    this.post(start);
    const ended = new Promise<Steps[Step]>((resolve, reject) => {
      this.step = { resolve, reject };
    });
    return Promise.race([ended, this.failure]);
  }

  private take(message: FromFront, body: Uint8Array[]): void {
    switch (message.kind) {
      case "done":
        this.step?.resolve(message.result);
        break;
      case "refused":
        this.step?.reject(new (message.isInput ? InputError : MissionError)(message.message));
        break;
      case "message":
        this.subscriptions[message.subscription](message.topic, new Uint8Array(message.payload), message.isRetained);
        break;
      case "reconnected":
        for (const listener of this.connectListeners) listener();
        break;
      case "news":
        this.isConnected = message.isConnected;
        this.complaints = new Map(message.complaints);
        this.trackerNews.quality = message.quality;
        for (const id of this.complaints.keys()) this.roster?.enrol(id);
        break;
      case "call":
        void this.answer(message.call, { line: message.line, query: message.query, body });
        break;
      case "gone":
        this.calls.get(message.call)?.abort();
        break;
      case "echo":
        this.catchUp.takeEcho();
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
    this.post({ kind: "answer", call, status: answer.status }, answer.body);
  }
}
