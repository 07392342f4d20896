import type { CameraSetup } from "../../../../robots/fleet/camera.ts";
import type { Size } from "../../../../tracking/geometry/view.ts";
import type { Reading } from "../../../../tracking/tracker.ts";
import type { CameraFile } from "../../../views/camera-file.ts";
import type { Underlay } from "./messages.ts";

/** The camera's part of the page's model. */
export interface CameraState {
  /** Whether the set-up is shown in place of the map, and the picture under the map. */
  isOpen: boolean;
  showsPicture: boolean;
  isOn: boolean;
  saved?: CameraFile;
  /** What the form says, while that differs from what is saved. The tracker tries it, and sends nothing. */
  draft?: CameraSetup;
  reading?: Reading;
  size?: Size;
  /** Readings a second. */
  rate: number;
  problems: string[];
  /** Why the robots get no positions from a camera that is on. */
  alarm: string;
  underlay?: Underlay;
}
