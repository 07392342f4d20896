// What passes between a station's two threads, in order, over one port. docs/internals/architecture.md says who does what.
import type { MessagePort } from "node:worker_threads";
import type { Address } from "../../base/listen.ts";
import type { FleetHome } from "../../robots/fleet/fleet.ts";
import type { Answer, Call } from "../api/calls.ts";

export interface FrontOptions {
  fleet: FleetHome & { trackerDelay: number };
  /** Where the embedded broker is to listen, or the outside one and the file of its certificate. */
  broker: Address | { url: string; ca?: string };
}

export type FrontData = FrontOptions & { port: MessagePort };

export type ToFront =
  | { kind: "publish"; topic: string; payload: Uint8Array; retain?: boolean }
  | { kind: "subscribe"; subscription: number; topics: string[] }
  | { kind: "serve"; lines: string[]; address: Address; token: string }
  | { kind: "answer"; call: number; answer: Answer }
  /** A `StationView` as JSON, which is read only if it is needed. */
  | { kind: "status"; json: string }
  | { kind: "stop serving" }
  | { kind: "close" };

/** The ends of the steps that the main thread waits for, one at a time. */
export interface Steps {
  /** With the embedded broker's address. */
  connected: { url?: string };
  serving: { url: string; pageUrl: string };
  closed: object;
}

export type FromFront =
  | { kind: "done"; result: Steps[keyof Steps] }
  | { kind: "refused"; isInput: boolean; message: string }
  | { kind: "message"; subscription: number; topic: string; payload: Uint8Array; isRetained: boolean }
  | { kind: "reconnected" }
  /** Sent when it has changed. `complaints` are about the tracker, by robot. */
  | { kind: "news"; isConnected: boolean; complaints: [id: string, text: string][] }
  | { kind: "call"; call: number; request: Call }
  | { kind: "gone"; call: number }
  | { kind: "log"; text: string };
