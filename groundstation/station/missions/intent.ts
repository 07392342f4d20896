import type { Point } from "../../base/geometry/point.ts";
import type { Robot, Scenario } from "../../model/scenario/scenario.ts";

/** What a person asked for, and how far it has come. It outlasts any one plan. */
export interface MissionIntent {
  /** That of its first plan. */
  number: number;
  /** With its map free of other robots, and of goals visited in rounds only those that are left. */
  scenario: Scenario;
  /** How many of those goals are to be filled: as many as the first plan did. */
  wanted: number;
  /** Robots that are off the floor, and the size of those that take no part. */
  without: string[];
  sizes: { id: string; radius: number; margin: number }[];
  phase: "driving" | "replanning" | "done" | "cancelled" | "blocked";
  replans: number;
  /** Why it is being planned anew, or why it is blocked. */
  cause?: string;
  /** Robots that did not move when they could have, once for each time; and those of them that sit out the next plan. */
  stalls: string[];
  suspended: string[];
  possiblePlaces: PossiblePlaces[];
  /** The stops that a formation has gone on from without all of its robots. */
  missed?: number[];
  /** With fixed paths: how much of its own each robot has left, by its reports. One that is not listed has all of it. */
  left: { id: string; metres: number }[];
}

/** Where a robot is, for use if it is not seen again. */
export interface PossiblePlaces {
  id: string;
  /** Every place at which it may have stopped. */
  places: Point[];
  /** A line that it should never be seen far from: its last route, or where it stood. */
  way: Point[];
}

export const standingAt = ({ id, start }: Robot): PossiblePlaces => ({ id, places: [start], way: [start, start] });

/** Why a robot that is ready may yet be left out. */
export const HEMMED_IN = "too close to a wall or another robot";
