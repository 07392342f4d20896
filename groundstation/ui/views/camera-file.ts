import type { CameraSetup } from "../../robots/fleet/camera.ts";

/** What the page sets the camera up from. */
export interface CameraFile {
  file: string | null;
  setup: CameraSetup;
  /** Every robot with its marker and that one's height, and the anchors' markers. Where the file has none, the markers are those of `giveway markers`. */
  robots: [id: string, marker: number, height: number | null][];
  anchors: number[];
}
