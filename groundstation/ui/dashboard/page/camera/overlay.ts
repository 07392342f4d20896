// What the tracker has found, drawn over the live picture.
import type { CameraSetup } from "../../../../robots/fleet/camera.ts";
import { meanOf, sideOf } from "../../../../tracking/detection/frame.ts";
import type { Size } from "../../../../tracking/geometry/view.ts";
import type { Reading } from "../../../../tracking/tracker.ts";
import { font, strokeLine } from "../paint.ts";

/** These lie on a photograph, so they do not follow the theme. */
const COLOURS = { robot: "#3ddc84", anchor: "#5ab0ff", trouble: "#ff6b5e", unused: "#ffd24a" };

export function drawOverlay(canvas: HTMLCanvasElement, reading: Reading, size: Size, setup: CameraSetup): void {
  // Setting the size clears it too.
  Object.assign(canvas, size);
  const pen = canvas.getContext("2d") as CanvasRenderingContext2D;
  const unit = Math.max(
    size.width / (canvas.clientWidth || size.width),
    size.height / (canvas.clientHeight || size.height),
  );
  Object.assign(pen, { font: font(12 * unit, 650), textAlign: "center", textBaseline: "middle", lineJoin: "round" });
  pen.translate(0.5, 0.5);
  for (const marker of reading.markers) {
    const { id, corners } = marker;
    const robot = setup.worn.find((worn) => worn.marker === id)?.robot;
    const isAnchor = setup.anchors.some((anchor) => anchor.marker === id);
    const isSound = isAnchor
      ? reading.calibration?.anchors.some((anchor) => anchor.id === id)
      : reading.robots.some((tracked) => tracked.id === robot);
    const colour =
      COLOURS[robot === undefined && !isAnchor ? "unused" : !isSound ? "trouble" : isAnchor ? "anchor" : "robot"];
    Object.assign(pen, { strokeStyle: colour, lineWidth: 2 * unit });
    strokeLine(pen, [...corners, corners[0]]);
    const [[x, y], front] = [meanOf(corners), meanOf(corners.slice(0, 2))];
    if (!isAnchor) strokeLine(pen, [front, [2 * front[0] - x, 2 * front[1] - y]]);
    const [label, below] = [robot ?? String(id), y + sideOf(marker) + 6 * unit];
    Object.assign(pen, { strokeStyle: "#000c", lineWidth: 4 * unit }).strokeText(label, x, below);
    Object.assign(pen, { fillStyle: colour }).fillText(label, x, below);
  }
}
