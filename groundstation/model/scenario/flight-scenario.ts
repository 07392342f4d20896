import type { Objective } from "./scenario.ts";

export type Point3 = readonly [number, number, number];

/** Its lowest corner and its highest. */
export type Box = readonly [Point3, Point3];

/** An upright ellipsoid. The margin is added to its radius, and in proportion to its height. */
export interface Hull {
  radius: number;
  halfHeight: number;
  margin: number;
}

export interface Vehicle extends Hull {
  id: string;
  start: Point3;
  maxSpeed: number;
  /** Of the whole acceleration, without gravity. */
  maxAccel: number;
  /** For so long no other vehicle comes where this one has been. */
  timeGap: number;
}

export interface FlightScenario {
  name: string;
  /** Walls, floor and ceiling are at 0 and at the size. */
  map: { size: Point3; boxes: Box[] };
  robots: Vehicle[];
  goals: Point3[];
  /** How many of the goals, in their order, each wave has. */
  waves: number[];
  objective: Objective;
  /** Whether a wave's leftover goals are visited in further rounds. */
  rounds: boolean;
}

/** A team is planned as if every vehicle had the largest radius, height and margin of any. */
export function hullOf(vehicles: readonly Hull[]): Hull {
  const most = (key: keyof Hull): number => vehicles.reduce((found, hull) => Math.max(found, hull[key]), 0);
  return { radius: most("radius"), halfHeight: most("halfHeight"), margin: most("margin") };
}
