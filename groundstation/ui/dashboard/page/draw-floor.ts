// The map's lower layer, which changes only with the scene or the view.
import type { Point } from "../../../base/geometry/point.ts";
import { anticlockwise } from "../../../model/maps/polygons.ts";
import { traceRoute } from "../../../model/scenario/segments.ts";
import { labelBranches } from "../../views/branch-labels.ts";
import type { Scene } from "../../views/picture.ts";
import { roundStep, scaleBar } from "../../views/scale.ts";
import { model } from "./model.ts";
import { type CanvasLayer, colourOf, font, type Pen, strokeLine, theme } from "./paint.ts";
import type { Viewport } from "./viewport.ts";

/** With more routes than this, they are drawn here alone, and do not fade behind their robots. */
export const MOST_LIVE_ROUTES = 100;

/** Pixels of radius. */
const BADGE = 11;

export interface Paths {
  boundary: Path2D;
  obstacles: Path2D;
  routes: Path2D[];
}

const cache = new WeakMap<Scene, Paths>();

function addLine(path: Path2D, points: readonly Point[]): Path2D {
  for (const [at, [x, y]] of points.entries()) path[at > 0 ? "lineTo" : "moveTo"](x, y);
  return path;
}

export function pathsOf(scene: Scene): Paths {
  const paths = cache.get(scene) ?? {
    boundary: addLine(new Path2D(), [...scene.boundary, ...scene.boundary.slice(0, 2)]),
    obstacles: scene.obstacles.reduce((path: Path2D, ring) => addLine(path, anticlockwise(ring)), new Path2D()),
    routes: scene.parts.map(({ route }) => addLine(new Path2D(), traceRoute(route))),
  };
  cache.set(scene, paths);
  return paths;
}

/** `radius` is the size at which goals are drawn. */
export function drawFloor(layer: CanvasLayer, view: Viewport, scene: Scene, radius: number): void {
  const pen = layer.begin();
  const { boundary, obstacles, routes } = pathsOf(scene);
  const pixel = 1 / view.scale;
  const isDrafting = !model.preview && model.goals.length > 0;
  view.enter(pen);
  pen.save();
  if (scene.boundary.length > 0) {
    Object.assign(pen, { fillStyle: theme.floor }).fill(boundary);
    pen.clip(boundary);
  }
  drawUnderlay(pen);
  drawGrid(pen, layer, view);
  pen.restore();
  Object.assign(pen, { fillStyle: theme.wall, strokeStyle: theme.wall, lineWidth: 2 * pixel, lineCap: "round" });
  pen.fill(obstacles);
  pen.stroke(boundary);

  if (!isDrafting) {
    drawGraph(pen, scene, pixel);
    drawZones(pen, scene);
    const isPreview = scene === model.preview?.scene;
    pen.globalAlpha = isPreview ? 0.9 : routes.length > MOST_LIVE_ROUTES ? 0.4 : 0.2;
    pen.lineWidth = (routes.length > MOST_LIVE_ROUTES ? 1 : 2) * pixel;
    if (isPreview) pen.setLineDash([6 * pixel, 5 * pixel]);
    for (const [at, route] of routes.entries())
      Object.assign(pen, { strokeStyle: colourOf(scene.parts[at].id) }).stroke(route);
  }
  pen.restore();

  const isDraft = model.goals.length > 0;
  const goals = !isDrafting ? scene.goals : model.isFormation ? [] : model.goals;
  drawGoals(pen, view, goals, radius, isDraft ? theme.accent : theme.soft);
  if (!isDrafting)
    for (const { at, robots } of labelBranches(scene.branches ?? [], 2.2 * BADGE * pixel))
      drawBadge(pen, view, at, robots, theme.soft);
  else if (model.isFormation)
    for (const [stop, at] of model.goals.entries()) drawBadge(pen, view, at, stop + 1, theme.accent);
  const { pixels, label } = scaleBar(view.scale, 90);
  const y = layer.height - 18.5;
  Object.assign(pen, { strokeStyle: theme.soft, fillStyle: theme.soft, lineWidth: 1 });
  strokeLine(pen, [
    [16.5, y - 5],
    [16.5, y],
    [16.5 + pixels, y],
    [16.5 + pixels, y - 5],
  ]);
  pen.fillText(label, 24 + pixels, y - 3);
}

/** The camera's picture, faint enough for the routes to show on it. */
function drawUnderlay(pen: Pen): void {
  const { underlay, showsPicture } = model.camera;
  if (!underlay || !showsPicture) return;
  const [left, bottom, right, top] = underlay.bounds;
  pen.save();
  pen.globalAlpha = 0.45;
  pen.scale(1, -1);
  pen.drawImage(underlay.image, left, -top, right - left, top - bottom);
  pen.restore();
}

function drawGrid(pen: Pen, { width, height }: CanvasLayer, view: Viewport): void {
  const step = roundStep(90 / view.scale);
  const [[left, top], [right, bottom]] = [view.toWorld(0, 0), view.toWorld(width, height)];
  pen.beginPath();
  for (let x = Math.ceil(left / step) * step; x < right; x += step) pen.rect(x, bottom, 1 / view.scale, top - bottom);
  for (let y = Math.ceil(bottom / step) * step; y < top; y += step) pen.rect(left, y, right - left, 1 / view.scale);
  Object.assign(pen, { fillStyle: theme.grid }).fill();
}

/** A formation's passages. Those that it does not take are fainter. */
function drawGraph(pen: Pen, { branches = [] }: Scene, pixel: number): void {
  pen.setLineDash([4 * pixel, 4 * pixel]);
  for (const { line, robots } of branches) {
    Object.assign(pen, { strokeStyle: theme.soft, globalAlpha: robots > 0 ? 0.8 : 0.3, lineWidth: pixel });
    strokeLine(pen, line);
  }
  pen.setLineDash([]);
}

function drawBadge(pen: Pen, view: Viewport, [x, y]: Point, number: number, colour: string): void {
  pen.save();
  pen.beginPath();
  pen.arc(view.x(x), view.y(y), BADGE, 0, 2 * Math.PI);
  Object.assign(pen, { fillStyle: theme.card, strokeStyle: colour, lineWidth: 1.5 }).fill();
  pen.stroke();
  Object.assign(pen, { fillStyle: theme.ink, font: font(11, 600), textAlign: "center" });
  pen.fillText(String(number), view.x(x), view.y(y) + 0.5);
  pen.restore();
}

/** All of them on request, and otherwise those of the chosen robot, on its own route. */
function drawZones(pen: Pen, { parts, zones }: Scene): void {
  const byRadius = new Map<number, Path2D>();
  for (const { robot, enter, exit } of zones.flatMap(({ higher, lower }) => [higher, lower])) {
    const { id, radius, route } = parts[robot];
    if (!model.showsZones && id !== model.selected) continue;
    byRadius.set(radius, addLine(byRadius.get(radius) ?? new Path2D(), traceRoute(route, enter, exit)));
  }
  Object.assign(pen, { strokeStyle: theme.wait, globalAlpha: 0.13 });
  for (const [radius, path] of byRadius) Object.assign(pen, { lineWidth: 2 * radius }).stroke(path);
}

function drawGoals(pen: Pen, view: Viewport, goals: Point[], radius: number, colour: string): void {
  const size = Math.max(2.5, radius * view.scale);
  const [rings, dots] = [new Path2D(), new Path2D()];
  for (const goal of goals) {
    const [x, y] = [view.x(goal[0]), view.y(goal[1])];
    for (const [path, reach] of [
      [rings, size],
      [dots, size / 5],
    ] as const) {
      path.moveTo(x + reach, y);
      path.arc(x, y, reach, 0, 2 * Math.PI);
    }
  }
  Object.assign(pen, { strokeStyle: colour, fillStyle: colour, lineWidth: size > 5 ? 1.5 : 0.75 });
  pen.stroke(rings);
  pen.fill(dots);
}
