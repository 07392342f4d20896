import { Control } from "../planner-core/messages.ts";
import { floatsReader } from "./cbor.ts";

/**
 * The station's standing orders: emergency stop, pause and cancel. They outlast a connection.
 * @internal
 */
export interface Orders {
  isStopped: boolean;
  /** Stopped or paused. */
  isHeld: boolean;
  /** Missions up to this number are cancelled. */
  cancelled: number;
  /** The orders in CBOR, or "" until they have been heard on this connection: a stop may have been missed. */
  echo: string;
  /** The greatest heard of each `Control` number. */
  known: Float64Array;
}

/** Takes in a `control` message, and tells whether it was news. */
export function hearOrders(orders: Orders, payload: string): boolean {
  if (payload === orders.echo) return false;
  const heard = floatsReader(Control.Size)(payload);
  if (!heard || !isFinite(E.sum(heard))) return false;
  const known = orders.known;
  for (let at = 0; at < Control.Size; at++) if (heard[at] > known[at]) known[at] = heard[at];
  orders.isStopped = known[Control.Stop] > known[Control.Release];
  orders.isHeld = orders.isStopped || known[Control.Pause] > known[Control.Resume];
  orders.cancelled = known[Control.Cancel];
  orders.echo = payload.substr(0, payload.length - 8 * Control.Size) + E.toString(known.buffer);
  return true;
}
