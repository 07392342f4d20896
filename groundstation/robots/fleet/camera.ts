// What the fleet file says about the camera and the markers. Metres, seconds and radians.
import type { Point } from "../../base/geometry/point.ts";

/** By name: the black and white cells along a side, without the black border, and how many ids there are. */
export const FAMILIES = {
  "aruco-4x4": { cells: 4, ids: 1000 },
  "aruco-5x5": { cells: 5, ids: 1000 },
  "aruco-6x6": { cells: 6, ids: 1000 },
  "aruco-7x7": { cells: 7, ids: 1000 },
  "apriltag-36h11": { cells: 6, ids: 587 },
} as const;

export type Family = keyof typeof FAMILIES;

export const MOST_ANCHORS = 32;
/** Metres: the least and the most for the lens's height, and the most for a marker's. */
export const HEIGHTS = { lens: [0.1, 30], marker: 3 } as const;

/** A marker on the floor, whose centre has been measured. */
export interface Anchor {
  marker: number;
  at: Point;
}

/** A marker that a robot wears. */
export interface WornMarker {
  robot: string;
  marker: number;
  /** Above the floor. */
  height: number;
  /** Where its centre is from the middle of the axle, forward and to the left, and how far it is turned to the left. */
  offset: Point;
  turn: number;
  /** The robot's limits, which tell a jump from a drive. */
  maxSpeed: number;
  maxTurnRate: number;
}

export interface CameraSetup {
  family: Family;
  /** Of the lens above the floor. */
  height?: number;
  /** From the moment of a picture until the tracker has it. */
  delay: number;
  anchors: Anchor[];
  worn: WornMarker[];
}

/** A marker for each robot that has none, and anchors if there are none, from the ids that are free. */
export function proposeMarkers(
  { anchors, worn }: CameraSetup,
  robots: readonly string[],
): { robots: Map<string, number>; anchors: number[] } {
  const taken = new Set([...anchors, ...worn].map(({ marker }) => marker));
  const takeFrom = (first: number): number => {
    let marker = first;
    while (taken.has(marker)) marker++;
    taken.add(marker);
    return marker;
  };
  const wearers = new Map(worn.map(({ robot, marker }) => [robot, marker]));
  return {
    robots: new Map(robots.map((robot) => [robot, wearers.get(robot) ?? takeFrom(1)])),
    anchors: anchors.length > 0 ? anchors.map(({ marker }) => marker) : Array.from({ length: 8 }, () => takeFrom(40)),
  };
}
