// The map's upper layer, which is drawn anew for every picture.
import { placeAt } from "../../../model/checker/timetables.ts";
import { pointAlong } from "../../../model/scenario/segments.ts";
import type { Frame, RobotFrame, Scene } from "../../views/picture.ts";
import { MOST_LIVE_ROUTES, pathsOf } from "./draw-floor.ts";
import { model } from "./model.ts";
import { type CanvasLayer, colourOf, font, type Pen, shortened, strokeLine, theme } from "./paint.ts";
import type { PoseInterpolator } from "./pose-interpolator.ts";
import { ageOf, isStale, lookOf, seconds } from "./states.ts";
import type { Viewport } from "./viewport.ts";

/** Pixels of radius: the least that is drawn, and from where on a robot has its heading, and its name and sign. */
const [SMALLEST, WITH_HEADING, WITH_NAME] = [2, 3, 6];
/** So many robots in view still get their names, and so few get them however small they are. */
const [MOST_NAMES, FEW] = [120, 16];
const TURN = 2 * Math.PI;

/** A robot in pixels. */
interface Disc {
  robot: RobotFrame;
  x: number;
  y: number;
  heading: number;
  size: number;
}

export function drawTraffic(
  pen: Pen,
  layer: CanvasLayer,
  view: Viewport,
  scene: Scene,
  frame: Frame,
  poses: PoseInterpolator,
): void {
  const discs = new Map<string, Disc>();
  for (const robot of frame.robots) {
    const pose = poses.poseOf(robot.id);
    const size = Math.max(SMALLEST, robot.radius * view.scale);
    if (pose) discs.set(robot.id, { robot, x: view.x(pose.x), y: view.y(pose.y), heading: pose.heading, size });
  }
  const { width, height } = layer;
  const inView = [...discs.values()].filter(
    ({ x, y, size }) => x > -size && y > -size && x < width + size && y < height + size,
  );
  if (scene === model.scene && frame.mission?.time != null) {
    drawWaysAhead(pen, view, scene, discs);
    drawWaits(pen, view, scene, discs);
  }
  drawObstacles(pen, view, scene, frame.time - (scene.start ?? Infinity));
  for (const disc of inView) drawBody(pen, disc);
  // Those that matter most get their names first, and the others where there is room.
  const isUrgent = ({ robot }: Disc): boolean => robot.id === model.selected || lookOf(robot).tone === "bad";
  const isNamed = ({ size }: Disc): boolean => inView.length <= (size >= WITH_NAME ? MOST_NAMES : FEW);
  const taken: Label[] = [];
  const named = [...inView.filter(isUrgent), ...inView.filter((disc) => isNamed(disc) && !isUrgent(disc))];
  for (const disc of named.slice(0, MOST_NAMES)) drawName(pen, disc, taken);
}

/** Where their timetables have them. One that never moves is a robot that takes no part, or as good as a wall. */
function drawObstacles(pen: Pen, view: Viewport, { moving = [] }: Scene, time: number): void {
  Object.assign(pen, { strokeStyle: theme.wall, lineWidth: 1.5, font: font(11, 600), textAlign: "center" });
  for (const obstacle of moving) {
    const { id, radius, timetable } = obstacle;
    const { x, y } = placeAt(obstacle, time);
    pen.setLineDash([2, 4]);
    strokeLine(
      pen,
      timetable.map(([, x, y]) => [view.x(x), view.y(y)]),
    );
    pen.setLineDash([]);
    pen.beginPath();
    pen.arc(view.x(x), view.y(y), radius * view.scale, 0, TURN);
    Object.assign(pen, { fillStyle: theme.wall }).fill();
    pen.fillStyle = theme.soft;
    if (timetable.length > 1) pen.fillText(shortened(id, 14), view.x(x), view.y(y + radius) - 8);
  }
}

function drawWaysAhead(pen: Pen, view: Viewport, scene: Scene, discs: Map<string, Disc>): void {
  const { routes } = pathsOf(scene);
  view.enter(pen);
  scene.parts.forEach(({ id, route }, at) => {
    const disc = discs.get(id);
    const { passed = null, state } = disc?.robot ?? {};
    const isSelected = id === model.selected;
    if (
      passed === null ||
      route.length === 0 ||
      state === "arrived" ||
      (routes.length > MOST_LIVE_ROUTES && !isSelected)
    )
      return;
    // The body glides a little behind what it reports.
    const [x, y] = pointAlong(route, passed);
    const behind = disc ? Math.hypot(view.x(x) - disc.x, view.y(y) - disc.y) / view.scale : 0;
    pen.setLineDash([0, Math.max(0, passed - behind), 1e7]);
    Object.assign(pen, {
      strokeStyle: colourOf(id),
      globalAlpha: isSelected ? 1 : 0.7,
      lineWidth: (isSelected ? 3.5 : 2) / view.scale,
    });
    pen.stroke(routes[at]);
  });
  pen.restore();
}

/** A bar across the route at the gate, and a dotted line from there to the robot that must pass first. */
function drawWaits(pen: Pen, view: Viewport, { parts }: Scene, discs: Map<string, Disc>): void {
  const [bars, ties] = [new Path2D(), new Path2D()];
  for (const { id, route, radius } of parts) {
    const disc = discs.get(id);
    const wait = disc?.robot.wait;
    if (!disc || !wait || route.length === 0) continue;
    const [[gateX, gateY], [backX, backY], [onX, onY]] = [0, -1e-3, 1e-3].map((step) =>
      pointAlong(route, wait.gate + step),
    );
    const way = Math.atan2(onY - backY, onX - backX);
    const [x, y] = [view.x(gateX + 1.25 * radius * Math.cos(way)), view.y(gateY + 1.25 * radius * Math.sin(way))];
    bars.moveTo(x + disc.size * Math.sin(way), y + disc.size * Math.cos(way));
    bars.lineTo(x - disc.size * Math.sin(way), y - disc.size * Math.cos(way));
    const other = discs.get(wait.for);
    if (!other) continue;
    ties.moveTo(disc.x, disc.y);
    ties.lineTo(x, y);
    ties.lineTo(other.x, other.y);
  }
  const isCrowded = parts.length > MOST_LIVE_ROUTES;
  Object.assign(pen, { strokeStyle: theme.wait, lineCap: "round", lineWidth: isCrowded ? 1.5 : 3 }).stroke(bars);
  pen.setLineDash([0.5, isCrowded ? 3 : 4.5]);
  Object.assign(pen, { lineWidth: isCrowded ? 1 : 2 }).stroke(ties);
  pen.setLineDash([]);
}

/** A robot whose position is stale is hollow. */
function drawBody(pen: Pen, { robot, x, y, heading, size }: Disc): void {
  const stale = isStale(robot);
  pen.beginPath();
  pen.arc(x, y, size, 0, TURN);
  pen.fillStyle = stale ? theme.card : colourOf(robot.id);
  pen.fill();
  if (stale) {
    pen.setLineDash([3, 3]);
    Object.assign(pen, { strokeStyle: theme.soft, lineWidth: 1.5, lineCap: "butt" }).stroke();
    pen.setLineDash([]);
  }
  if (size >= WITH_HEADING) {
    const [aheadX, aheadY] = [size * Math.cos(heading), -size * Math.sin(heading)];
    pen.beginPath();
    pen.moveTo(x + 0.7 * aheadX, y + 0.7 * aheadY);
    pen.lineTo(x - 0.45 * aheadX - 0.45 * aheadY, y - 0.45 * aheadY + 0.45 * aheadX);
    pen.lineTo(x - 0.18 * aheadX, y - 0.18 * aheadY);
    pen.lineTo(x - 0.45 * aheadX + 0.45 * aheadY, y - 0.45 * aheadY - 0.45 * aheadX);
    pen.fillStyle = stale ? theme.soft : theme.card;
    pen.fill();
  }
  if (robot.id !== model.selected) return;
  pen.beginPath();
  pen.arc(x, y, size + 3, 0, TURN);
  Object.assign(pen, { strokeStyle: theme.ink, lineWidth: 1.5 }).stroke();
}

/** The middle of a name in pixels, and half its width. */
interface Label {
  x: number;
  y: number;
  reach: number;
}

/** Above the robot, or below it if that place is taken. */
function drawName(pen: Pen, { robot, x, y, size }: Disc, taken: Label[]): void {
  const { sign, tone } = lookOf(robot);
  const isPlain = tone === "plain" || tone === "soft";
  const age = Number.isFinite(ageOf(robot)) ? `${seconds(ageOf(robot))} ago` : "before";
  const text = `${isPlain ? "" : `${sign} `}${shortened(robot.id, 14)}${isStale(robot) && !model.isLost ? ` · ${age}` : ""}`;
  const [reach, away] = [3.2 * text.length, size + (robot.id === model.selected ? 11 : 8)];
  const isFree = (at: number): boolean =>
    taken.every((other) => Math.abs(other.x - x) > other.reach + reach || Math.abs(other.y - at) > 11);
  const at = [y - away, y + away + 1].find(isFree);
  if (at === undefined) return;
  taken.push({ x, y: at, reach });
  Object.assign(pen, { font: font(11, 600), textAlign: "center", strokeStyle: theme.floor, lineWidth: 3 });
  pen.strokeText(text, x, at);
  pen.fillStyle = isPlain ? theme.ink : theme[tone];
  pen.fillText(text, x, at);
}

/** Where Enter places a goal. */
export function drawCrosshair(pen: Pen, { width, height }: CanvasLayer): void {
  Object.assign(pen, { strokeStyle: theme.accent, lineWidth: 1.5 });
  strokeLine(pen, [
    [width / 2 - 14, height / 2],
    [width / 2 + 14, height / 2],
  ]);
  strokeLine(pen, [
    [width / 2, height / 2 - 14],
    [width / 2, height / 2 + 14],
  ]);
}
