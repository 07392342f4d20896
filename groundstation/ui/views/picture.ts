// What the dashboard draws. Scenes, frames and trajectories are also what a recording holds.
// See docs/guides/recordings.md.
import type { Point } from "../../base/geometry/point.ts";
import type { Branch, Knot, Segment, Zone } from "../../model/plan/plan.ts";
import type { MovingObstacle } from "../../model/scenario/scenario.ts";
import type { RobotView, StationView } from "../../station/missions/status.ts";

/** One robot's part in a scene. */
export interface SceneRobot {
  id: string;
  radius: number;
  start: Point;
  priority: number;
  route: Segment[];
  /** The station's rehearsal. */
  trajectory: Knot[];
}

/** What stays the same through a round. */
export interface Scene {
  /** Differs from that of every other scene of its show. */
  key: string;
  name: string;
  /** Empty where there is no map. */
  boundary: Point[];
  obstacles: Point[][];
  goals: Point[];
  moving?: MovingObstacle[];
  /** A formation's graph. */
  branches?: Branch[];
  /** The round's time 0, on the frames' clock. */
  start: number | null;
  parts: SceneRobot[];
  /** Their robots are indices into `parts`. */
  zones: Zone[];
}

export interface RobotFrame extends RobotView {
  radius: number;
  /** Its distance along its route, and the seconds by which it runs behind. Null unless it drives in this round. */
  passed: number | null;
  offset: number | null;
  /** Whom it stands waiting for, and the distance of its gate. */
  wait: { for: string; gate: number } | null;
  /** In a simulation. */
  frozen?: boolean;
  cut?: boolean;
}

/** The fleet at one moment. */
export interface Frame extends StationView {
  /** Seconds. */
  time: number;
  scene: string;
  robots: RobotFrame[];
  /** The least gap between two bodies, by their positions. */
  gap: number | null;
}

/** What a robot is doing, as one letter. */
export const enum Activity {
  Parked = " ",
  Driving = "d",
  Waiting = "w",
  Held = "h",
  Trouble = "t",
}

/** A whole mission, in columns of equal time. */
export interface Timeline {
  /** The first column's time on the frames' clock, and each column's seconds. */
  from: number;
  step: number;
  /** The mission's time 0 on that clock. */
  zero: number;
  gaps: (number | null)[];
  /** One `Activity` for each column. */
  rows: { id: string; activities: string }[];
}

/** One robot's distance against the round's time, as in Chwa's figure 3. Each point is [time, distance]. */
export interface Chart {
  length: number;
  /** Where a neighbour is in the way, by its own trajectory. */
  blocked: { by: string; isHigher: boolean; outline: Point[] }[];
  planned: Point[];
  /** Whether that is the robot's own trajectory, and not the station's rehearsal. */
  isOnboard: boolean;
  driven: Point[];
}

export interface About {
  kind: "station" | "simulation" | "recording" | "plan";
  /** For a replay: its first and last time. */
  span?: [number, number];
}

/** Something to watch. A live one ignores the times. */
export interface Feed {
  about: About;
  frame(time: number): Frame;
  scene(time: number): Scene;
  timeline(time: number): Timeline;
  chart(id: string, time: number): Chart | null;
}

/** A mission that has been planned, and not sent. */
export interface Preview {
  /** Its first round. */
  scene: Scene;
  rounds: number;
  makespan: number;
  warning: string | null;
}
