// The noise in a tracker's pictures of a robot that stands.
import { wrap } from "../../../planner-core/math.ts";
import type { Pose } from "../../base/geometry/point.ts";
import { median, robustDeviation, variance } from "../../base/statistics.ts";
import type { FixReadings } from "./checkup.ts";

const FEWEST_PICTURES = 6;
/** A picture that is so many standard deviations from the rest was misread. */
const WILD = 5;
/** Metres and radians that never count as that far, since a tracker may give the very same pixel most of the time. */
const TAME = { x: 0.01, y: 0.01, heading: 0.1 };
const AXES = ["x", "y", "heading"] as const;

export type Noise = Pick<FixReadings, "noise" | "headingNoise" | "misread" | "hasMoved">;

export function noiseOf(pictures: readonly Pose[]): Noise {
  const unknown = { noise: null, headingNoise: null, misread: 0, hasMoved: false };
  if (pictures.length < FEWEST_PICTURES) return unknown;
  const errors = aboutTheirMiddle(pictures);
  if (AXES.some((axis) => hasShifted(errors, axis))) return { ...unknown, hasMoved: true };
  const limits = AXES.map((axis) => Math.max(TAME[axis], WILD * robustDeviation(errors.map((error) => error[axis]))));
  const kept = errors.filter((error) => AXES.every((axis, at) => Math.abs(error[axis]) <= limits[at]));
  const misread = errors.length - kept.length;
  if (kept.length < FEWEST_PICTURES) return { ...unknown, misread };
  const [x, y, heading] = AXES.map((axis) => variance(kept.map((error) => error[axis])));
  return { noise: Math.sqrt((x + y) / 2), headingNoise: Math.sqrt(heading), misread, hasMoved: false };
}

function aboutTheirMiddle(pictures: readonly Pose[]): Pose[] {
  const [x, y] = [median(pictures.map(({ x }) => x)), median(pictures.map(({ y }) => y))];
  // Headings wrap, so their median is the one with the least turning to all the others.
  const turningFrom = (from: Pose): number =>
    pictures.reduce((sum, { heading }) => sum + Math.abs(wrap(heading - from.heading)), 0);
  const { heading } = pictures.reduce((best, picture) => (turningFrom(picture) < turningFrom(best) ? picture : best));
  return pictures.map((picture) => ({ x: picture.x - x, y: picture.y - y, heading: wrap(picture.heading - heading) }));
}

/** Whether the last third of the pictures lies further from the first than the steps between pictures explain. */
function hasShifted(errors: readonly Pose[], axis: keyof Pose): boolean {
  const values = errors.map((error) => error[axis]);
  const third = Math.ceil(values.length / 3);
  const step = robustDeviation(values.slice(1).map((value, at) => value - values[at]));
  return Math.abs(median(values.slice(-third)) - median(values.slice(0, third))) > TAME[axis] + 2 * step;
}
