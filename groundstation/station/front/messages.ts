// What passes between a station's two processes, in order, over a pipe each way. docs/internals/architecture.md says who does what.

import type { Address } from "../../base/listen.ts";
import type { FleetHome } from "../../robots/fleet/fleet.ts";
import type { TrackerQuality } from "../mqtt/relay.ts";

/** The file descriptor that the front writes to. It reads its standard input. */
export const FROM_FRONT = 3;

export interface FrontOptions {
  fleet: FleetHome & { trackerDelay: number };
  /** Where the embedded broker is to listen, or the outside one and the file of its certificate. */
  broker: Address | { url: string; ca?: string };
}

export type ToFront =
  /** The first. A broker's URL may hold a password, so the options are not on the command line. */
  | { kind: "open"; options: FrontOptions; clockOffset: number }
  | { kind: "publish"; topic: string; payload: Uint8Array; retain?: boolean }
  | { kind: "subscribe"; subscription: number; topics: string[] }
  | { kind: "serve"; lines: string[]; address: Address; token: string }
  /** With the answer's body. */
  | { kind: "answer"; call: number; status: number }
  /** A `StationView` as JSON, which is read only if it is needed. */
  | { kind: "status"; json: string }
  | { kind: "mark" }
  | { kind: "stop serving" }
  | { kind: "close" };

/** The ends of the steps that the main process waits for, one at a time. */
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
  | { kind: "news"; isConnected: boolean; complaints: [id: string, text: string][]; quality?: TrackerQuality }
  /** With the request's body. */
  | { kind: "call"; call: number; line: string; query: string }
  | { kind: "gone"; call: number }
  /** Of a mark. */
  | { kind: "echo" }
  | { kind: "log"; text: string };
