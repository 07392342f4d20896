import type { Metric, Place } from "../../base/geometry/metric.ts";
import type { Objective } from "../../model/scenario/scenario.ts";
import type { Size } from "../../model/scenario/size.ts";

export interface Mover<P> extends Size {
  id: string;
  start: P;
  maxSpeed: number;
}

/**
 * One round of a mission with interchangeable goals, on the floor or in the air. Its terminals are numbered starts first,
 * then goals, here and in the roadmap.
 */
export interface Task<P extends Place> {
  metric: Metric<P>;
  robots: Mover<P>[];
  goals: P[];
  objective: Objective;
  /** How long a roadmap's path takes once it is refined, if its length says too little. */
  timeAlone?(robot: number, path: P[]): number;
}

/** A robot's goal, or -1, and its way there. A robot that stays has a path of one point. */
export interface Trip<P> {
  goal: number;
  path: P[];
}

export const terminalsOf = <P extends Place>({ robots, goals }: Task<P>): P[] => [
  ...robots.map(({ start }) => start),
  ...goals,
];
