/** x and y in metres. */
export type Point = readonly [number, number];

/** Metres, and radians anticlockwise from the x axis. */
export interface Pose {
  x: number;
  y: number;
  heading: number;
}
