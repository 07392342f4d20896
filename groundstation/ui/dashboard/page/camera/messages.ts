// What passes between the page and its tracker's worker.
import type { Bounds } from "../../../../model/maps/polygons.ts";
import type { CameraSetup } from "../../../../robots/fleet/camera.ts";
import type { Size } from "../../../../tracking/geometry/view.ts";
import type { Reading } from "../../../../tracking/tracker.ts";

export type Picture = VideoFrame | ImageBitmap;

/** With `straighten`, the answer has that part of the floor as seen from above. */
export type ToWorker = { setup: CameraSetup } | { picture: Picture; time: number; straighten?: Bounds };

export interface Underlay {
  image: ImageBitmap;
  bounds: Bounds;
}

export type FromWorker =
  { isReady: true } | { failure: string } | { reading: Reading; size: Size; time: number; underlay?: Underlay };
