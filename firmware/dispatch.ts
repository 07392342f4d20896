import { type Dispatch, MAX_MISSION, MAX_NEIGHBOURS } from "../planner-core/messages.ts";
import { Segment } from "../planner-core/route.ts";
import { Order, Zone } from "../planner-core/zones.ts";
import { decode } from "./cbor.ts";

/** `E.sum` is native, and any NaN or infinity spoils it. */
const isPacked = (values: unknown, size: number): values is Float32Array =>
  values instanceof Float32Array && values.length % size === 0 && isFinite(E.sum(values));

const isPositive = (value: unknown): boolean => typeof value === "number" && value > 0 && value < Infinity;

/** The gates would overlook a zone that is out of order or has no neighbour, and the robot would drive through it. */
function isDrivable(route: Float32Array, zones: Float32Array, neighbours: number): boolean {
  let at: number;
  for (at = route.length - Segment.Size; at >= 0; at -= Segment.Size) {
    if (route[at + Segment.Speed] <= 0 || route[at + Segment.Length] < 0) return false;
  }
  let enter = Infinity;
  let neighbour: number;
  for (at = zones.length - Zone.Size; at >= 0; at -= Zone.Size) {
    neighbour = zones[at];
    if ((neighbour >= neighbours || neighbour !== (neighbour & 255)) && zones[at + Zone.Order] !== Order.Hold) {
      return false;
    }
    if (zones[at + Zone.Enter] > enter) return false;
    enter = zones[at + Zone.Enter];
  }
  return true;
}

/** Gives `undefined` for a message that does not have a dispatch's shape. */
export function readDispatch(payload: string): Dispatch | undefined {
  "seldom";
  const dispatch = decode(payload) as unknown as Dispatch | undefined;
  return dispatch &&
    dispatch.mission === (dispatch.mission | 0) &&
    dispatch.mission <= MAX_MISSION &&
    [dispatch.maxSpeed, dispatch.maxAccel, dispatch.maxTurnRate].every(isPositive) &&
    [dispatch.startIn, dispatch.x, dispatch.y, dispatch.priority, dispatch.margin, dispatch.latency].every(
      (value) => typeof value === "number" && isFinite(value),
    ) &&
    isPacked(dispatch.route, Segment.Size) &&
    dispatch.route.length > 0 &&
    isPacked(dispatch.zones, Zone.Size) &&
    isPacked(dispatch.priorities, 1) &&
    Array.isArray(dispatch.neighbours) &&
    dispatch.neighbours.length === dispatch.priorities.length &&
    dispatch.neighbours.length <= MAX_NEIGHBOURS &&
    isDrivable(dispatch.route, dispatch.zones, dispatch.neighbours.length)
    ? dispatch
    : undefined;
}
