import type { Point, WorldMap } from "../maps/map.ts";

export type Drive = "differential" | "holonomic";
export type RoadmapKind = "grid" | "visibility" | "probabilistic";
export type Objective = "makespan" | "total";

/** A robot with every default filled in. Metres, seconds and radians. */
export interface Robot {
  id: string;
  start: Point;
  heading: number;
  radius: number;
  /** Added to the radius when planning; covers tracking error. */
  margin: number;
  maxSpeed: number;
  /** Holds along the path, and separately across it. */
  maxAccel: number;
  /** Binds a differential drive only. */
  maxTurnRate: number;
  /** The time that plans allow for a neighbour's report to arrive. */
  latency: number;
  drive: Drive;
}

/** A scenario file, read and validated. */
export interface Scenario {
  /** For people. */
  name?: string;
  map: WorldMap;
  robots: Robot[];
  /** Any robot may take any of these. */
  goals: Point[];
  objective: Objective;
  /** "auto" lets the planner choose from the map. */
  roadmap: RoadmapKind | "auto";
  /** Whether goals left over are visited in further rounds. */
  rounds: boolean;
}
