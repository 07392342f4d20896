import type { Point } from "../../base/geometry/point.ts";
import type { WorldMap } from "../maps/map.ts";

export type Drive = "differential" | "holonomic" | "car";
export type RoadmapKind = "grid" | "visibility" | "probabilistic";
export type Objective = "makespan" | "total";

/** A line or an arc. */
export interface Curve {
  /** Where it starts, and in which direction. */
  x: number;
  y: number;
  heading: number;
  /** 1 / radius, positive to the left, 0 for a line. */
  curvature: number;
  length: number;
}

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
  /** For a car alone: the tightest bend that its path may have, and its tyres' coefficient of friction. */
  turningRadius?: number;
  friction?: number;
  /** Where any robot has one, those that have none stay parked. */
  path?: Curve[];
  /** Those of the scenario's goals that it may take. Either all robots have such a list, or none. */
  goals?: Point[];
  /** With those lists: whether it stays where it is, even if it is in the way. */
  parked?: boolean;
}

/** A disc that no robot can ask to wait. */
export interface MovingObstacle {
  id: string;
  radius: number;
  margin: number;
  /** Rows of [t, x, y], from the mission's time 0. It moves evenly from each to the next. */
  timetable: [number, number, number][];
  /** Seconds: by which it may run late, and by which a robot that goes before it is planned to be ahead. */
  late: number;
  lead: number;
}

/** All robots travel together. */
export interface Formation {
  /** The higher, the more readily they split. */
  k: number;
  /** The places of each shape that they form, in turn. */
  stops: Point[][];
  /** After a fault: they are strewn along their ways, and each goes to the next stop by itself. */
  isScattered?: boolean;
}

/** A scenario file, read and validated. */
export interface Scenario {
  /** For people. */
  name?: string;
  map: WorldMap;
  robots: Robot[];
  /** Any robot may take any of these, unless it has a list of its own. With fixed paths, they are the paths' ends, and with a formation its places. */
  goals: Point[];
  formation?: Formation;
  moving?: MovingObstacle[];
  objective: Objective;
  /** "auto" lets the planner choose from the map. */
  roadmap: RoadmapKind | "auto";
  /** Whether goals left over are visited in further rounds. */
  rounds: boolean;
}
