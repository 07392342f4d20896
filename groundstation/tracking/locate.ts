import { wrap } from "../../planner-core/math.ts";
import type { Pose } from "../base/geometry/point.ts";
import type { WornMarker } from "../robots/fleet/camera.ts";
import { meanOf, type SeenMarker, sideOf } from "./detection/frame.ts";
import type { FittedView } from "./geometry/fit-view.ts";
import { fitSquare } from "./geometry/square.ts";

/** Metres: the most that the view may be in doubt, as a standard deviation, where a robot is. */
const MOST_DOUBT = 0.012;
/** A marker is not flat if its corners are off a square by this share of its side, and by these pixels. */
const CROOKED = { share: 0.08, pixels: 2 };

/** A robot with a marker that has no pose. `isCommon` marks what may befall any robot for a frame or two. */
export interface Unseen {
  id: string;
  cause: string;
  isCommon?: boolean;
}

/** The pose of the middle of a robot's axle, from its marker's corners at that marker's own height. */
export function locate(worn: WornMarker, marker: SeenMarker, { view, doubtAt }: FittedView): Pose | Unseen {
  const id = worn.robot;
  if (!(doubtAt(meanOf(marker.corners), worn.height) <= MOST_DOUBT))
    return { id, cause: "the anchors do not fix its place well enough; lay more of them round it" };
  const square = fitSquare(marker.corners.map((corner) => view.placeOf(corner, worn.height)));
  const crooked = Math.max(...square.misfits.map(Math.abs)) / square.side;
  if (!(crooked <= Math.max(CROOKED.share, CROOKED.pixels / sideOf(marker))))
    return { id, cause: `its marker, ${worn.marker}, is tilted, bent or partly covered`, isCommon: true };
  const heading = wrap(square.heading - worn.turn);
  const [forward, left] = worn.offset;
  const [cos, sin] = [Math.cos(heading), Math.sin(heading)];
  return { x: square.x - forward * cos + left * sin, y: square.y - forward * sin - left * cos, heading };
}
