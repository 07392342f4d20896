import type { Point } from "../../../base/geometry/point.ts";
import type { Robot } from "../../../model/scenario/scenario.ts";

/** A robot's true body when the mission has been given up. */
export interface Standing {
  robot: Robot;
  at: Point;
  isDead: boolean;
}

/** Metres. The station sees a robot that stands through a noisy camera, so a way past it must have this much to spare. */
export const SPARE = 0.01;
