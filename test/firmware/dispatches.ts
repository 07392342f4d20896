// Dispatches written out in full, so that the firmware's tests owe nothing to the planner.
import type { Dispatch } from "../../planner-core/messages.ts";
import { Order } from "../../planner-core/zones.ts";

/** Two metres east from (0, 1), alone. */
export const alone = (changes: Partial<Dispatch> = {}): Dispatch => ({
  mission: 5,
  startIn: 1,
  route: Float32Array.of(0, 1, 0, 0, 2, 0.2, 0),
  zones: new Float32Array(0),
  neighbours: [],
  priorities: new Float32Array(0),
  priority: 1,
  maxSpeed: 0.2,
  maxAccel: 0.4,
  maxTurnRate: 3,
  x: 0,
  y: 0,
  margin: 0.02,
  latency: 0.3,
  ...changes,
});

export const ZONE_ID = 7;
export const ENTER = 0.875;
export const EXIT = 1.125;

/** A crossing halfway along both robots' routes. */
export const crossing = (order: Order): number[] => {
  const stretch = [ENTER, EXIT, EXIT - ENTER];
  return [0, ZONE_ID, order, ...stretch, ...stretch];
};

/** The same route, crossed by the robot "other". */
export const crossed = (order: Order, other: "higher" | "lower", changes: Partial<Dispatch> = {}): Dispatch =>
  alone({
    zones: Float32Array.from(crossing(order)),
    neighbours: ["other"],
    priorities: Float32Array.of(other === "higher" ? 0 : 2),
    ...changes,
  });

export const hold = (s: number, until: number): number[] => [-1, -1, Order.Hold, s, s, 0, 0, until, 0];
