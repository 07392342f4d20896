import type { FreeSpace } from "../maps/free-space.ts";
import type { Point } from "../maps/map.ts";
import type { Objective, Robot } from "../scenario/scenario.ts";

/**
 * One round of a mission with interchangeable goals. Its terminals are numbered starts first, then goals, here and in
 * the roadmap.
 */
export interface Task {
  space: FreeSpace;
  robots: Robot[];
  goals: Point[];
  objective: Objective;
}

/** A robot's goal, or -1, and its way there. A robot that stays has a path of one point. */
export interface Trip {
  goal: number;
  path: Point[];
}

export const terminalsOf = (task: Task): Point[] => [...task.robots.map((robot) => robot.start), ...task.goals];
