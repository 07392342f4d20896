import type { Point } from "../../../base/geometry/point.ts";
import { type Bounds, boundsOf } from "../../../model/maps/polygons.ts";
import type { Frame, Scene } from "../../views/picture.ts";
import { byId, onClick, setAttribute, setText } from "./dom.ts";
import { drawFloor } from "./draw-floor.ts";
import { drawCrosshair, drawTraffic } from "./draw-traffic.ts";
import { listenForGestures, ZOOM_STEP } from "./gestures.ts";
import { changed, model, onChange } from "./model.ts";
import { CanvasLayer, theme } from "./paint.ts";
import { PoseInterpolator } from "./pose-interpolator.ts";
import { Viewport } from "./viewport.ts";

/** Pixels within which a click hits even the smallest robot or goal. */
const REACH = 12;

export function showMap(): void {
  const element = byId("map");
  const [floor, traffic] = ["floor", "traffic"].map((id) => new CanvasLayer(byId(id)));
  const view = new Viewport();
  const poses = new PoseInterpolator();
  let taken: Frame | undefined;
  /** What the lower layer was drawn from. */
  let drawn: unknown[] = [];
  let isDue = false;

  const goalRadius = (): number => model.frame?.robots[0]?.radius ?? 0.06;

  const draw = (now: number): void => {
    isDue = false;
    const { frame } = model;
    const scene = model.preview?.scene ?? model.scene;
    if (!frame || !scene || floor.width === 0) return;
    if (view.isFitted) view.fit(extentOf(scene, frame), floor.width, floor.height);
    const sources = [
      scene,
      theme,
      view.scale,
      view.left,
      view.top,
      floor.width,
      floor.height,
      model.selected,
      model.showsZones,
      model.goals,
      model.camera.showsPicture && model.camera.underlay,
      goalRadius(),
    ];
    if (sources.some((source, at) => source !== drawn[at])) drawFloor(floor, view, scene, goalRadius());
    drawn = sources;
    const isMoving = poses.advance(now);
    const pen = traffic.begin();
    drawTraffic(pen, traffic, view, scene, frame, poses);
    if (model.isPlacing && element.matches(":focus-visible")) drawCrosshair(pen, traffic);
    if (isMoving) redraw();
  };

  const redraw = (): void => {
    if (!isDue) requestAnimationFrame(draw);
    isDue = true;
  };

  const click = (x: number, y: number): void => {
    const point = view.toWorld(x, y);
    const away = ([atX, atY]: Point): number => Math.hypot(atX - point[0], atY - point[1]);
    if (model.isPlacing) {
      const others = model.goals.filter((goal) => away(goal) > Math.max(goalRadius(), REACH / 2 / view.scale));
      const goal: Point = [Number(point[0].toFixed(3)), Number(point[1].toFixed(3))];
      changed({ goals: others.length < model.goals.length ? others : [...others, goal], preview: undefined });
      return;
    }
    const hits = (model.frame?.robots ?? []).flatMap(({ id, radius }) => {
      const pose = poses.poseOf(id);
      const off = pose ? away([pose.x, pose.y]) : Infinity;
      return off < Math.max(radius, REACH / view.scale) ? { id, off } : [];
    });
    if (hits.length > 0) changed({ selected: hits.sort((a, b) => a.off - b.off)[0].id, chart: undefined });
  };

  listenForGestures(element, floor, view, { click, moved: redraw });
  for (const [id, factor] of [
    ["zoom-in", ZOOM_STEP],
    ["zoom-out", 1 / ZOOM_STEP],
  ] as const) {
    onClick(id, () => {
      view.zoom(factor, floor.width / 2, floor.height / 2);
      redraw();
    });
  }
  onClick("fit", () => {
    view.isFitted = true;
    redraw();
  });
  onClick("zones", () => changed({ showsZones: !model.showsZones }));
  for (const event of ["focus", "blur"]) element.addEventListener(event, redraw);

  onChange(() => {
    if (model.frame && model.frame !== taken) poses.take(model.frame, performance.now(), model.about?.kind === "plan");
    taken = model.frame;
    element.classList.toggle("placing", model.isPlacing);
    setAttribute(byId("zones"), "aria-pressed", model.showsZones);
    const hint = hintOf();
    byId("map-hint").hidden = !hint;
    setText(byId("map-hint"), hint);
    redraw();
  });
}

function hintOf(): string {
  if (model.preview) return "Preview: nothing has been sent";
  if (model.isPlacing)
    return `Click to add or remove a ${model.isFormation ? "stop" : "goal"}, or use the arrow keys and Enter`;
  return model.scene?.boundary.length === 0 ? "No map yet: put one in the fleet file, or send a mission file" : "";
}

/** Without a map, whole metres round the robots, so that the view does not tremble with them. */
function extentOf({ boundary }: Scene, { robots }: Frame): Bounds {
  if (boundary.length > 0) return boundsOf(boundary);
  const points = robots.flatMap(({ position }): Point[] => (position ? [[position.x, position.y]] : []));
  const [left, bottom, right, top] = boundsOf(points.length > 0 ? points : [[0, 0]]);
  return [Math.floor(left - 0.27), Math.floor(bottom - 0.27), Math.ceil(right + 0.27), Math.ceil(top + 0.27)];
}
