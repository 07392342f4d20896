import { type Dispatch, MAX_MISSION, MAX_NEIGHBOURS } from "../planner-core/messages.ts";
import { Segment } from "../planner-core/route.ts";
import { Zone } from "../planner-core/zones.ts";
import { decode } from "./cbor.ts";

/** `E.sum` is native, and any NaN or infinity spoils it. */
const isPacked = (values: unknown, size: number): values is Float32Array =>
  values instanceof Float32Array && values.length % size === 0 && isFinite(E.sum(values));

const isPositive = (value: unknown): boolean => typeof value === "number" && value > 0 && value < Infinity;

/** Gives `undefined` for a message that does not have a dispatch's shape. */
export function readDispatch(payload: string): Dispatch | undefined {
  const dispatch = decode(payload) as unknown as Dispatch | undefined;
  return dispatch &&
    dispatch.mission === (dispatch.mission | 0) &&
    dispatch.mission <= MAX_MISSION &&
    [dispatch.maxSpeed, dispatch.maxAccel, dispatch.maxTurnRate].every(isPositive) &&
    [dispatch.startIn, dispatch.priority, dispatch.margin, dispatch.latency].every(
      (value) => typeof value === "number" && isFinite(value),
    ) &&
    isPacked(dispatch.route, Segment.Size) &&
    dispatch.route.length > 0 &&
    isPacked(dispatch.zones, Zone.Size) &&
    isPacked(dispatch.priorities, 1) &&
    Array.isArray(dispatch.neighbours) &&
    dispatch.neighbours.length === dispatch.priorities.length &&
    dispatch.neighbours.length <= MAX_NEIGHBOURS
    ? dispatch
    : undefined;
}
