// One robot's distance against time, among the slots that its neighbours block: Chwa's figure 3.
import type { Point } from "../../../base/geometry/point.ts";
import type { Chart, RobotFrame } from "../../views/picture.ts";
import { roundStep } from "../../views/scale.ts";
import { byId, setAttribute, setText } from "./dom.ts";
import { changed, model, onChange } from "./model.ts";
import {
  CanvasLayer,
  colourOf,
  drawPlaceholder,
  drawTimeAxis,
  font,
  type Pen,
  shortened,
  strokeLine,
  theme,
} from "./paint.ts";
import { lookOf } from "./states.ts";

/** Pixels around the plot. */
const [LEFT, RIGHT, TOP, BOTTOM] = [40, 14, 6, 18];

export function showRobot(): void {
  const layer = new CanvasLayer(byId("chart"));
  onChange(() => {
    const { frame, scene, chart, selected } = model;
    const robot = frame?.robots.find(({ id }) => id === selected);
    if (!robot && scene && frame?.robots.length) {
      // The lowest priority has the most to wait for, and so the most to show.
      const moving = scene.parts.filter(({ route }) => route.length > 0).sort((a, b) => b.priority - a.priority);
      const [first] = [...moving, ...frame.robots].filter(({ id }) => frame.robots.some((robot) => robot.id === id));
      changed({ selected: first.id });
    }
    setText(byId("robot-title"), robot?.id ?? "Robot");
    setText(byId("robot-facts"), robot ? describe(robot, chart) : "");
    setText(byId("planned-label"), chart?.isOnboard ? "planned onboard" : "planned");
    setAttribute(
      byId("chart"),
      "aria-label",
      chart ? `Distance against time, among ${chart.blocked.length} blocked slots` : "No chart",
    );
    const pen = layer.begin();
    if (chart && robot) drawChart(pen, layer, chart, robot);
    else if (chart === null) drawPlaceholder(pen, layer, "Its distance against time shows here once it has a route.");
  });
}

function describe(robot: RobotFrame, chart: Chart | null | undefined): string {
  const { wait, passed, problem } = robot;
  const way = chart && passed !== null && `${passed.toFixed(2)} of ${chart.length.toFixed(2)} m`;
  return [`${lookOf(robot).word}${wait ? ` at ${Math.max(0, wait.gate).toFixed(2)} m` : ""}`, way, problem]
    .filter(Boolean)
    .join(" · ");
}

function drawChart(pen: Pen, { width, height }: CanvasLayer, chart: Chart, { passed }: RobotFrame): void {
  const now = model.frame?.mission?.time ?? -1;
  const moving = chart.driven.filter(
    ([, s], at) => at === 0 || chart.driven[at - 1][1] < chart.length - 1e-3 || s < chart.length - 1e-3,
  );
  const span = 1.06 * Math.max(1, chart.planned[chart.planned.length - 1][0], moving.at(-1)?.[0] ?? 0);
  const [right, bottom] = [width - RIGHT, height - BOTTOM];
  const xOf = (time: number): number => LEFT + (Math.min(time, 2 * span) / span) * (right - LEFT);
  const yOf = (s: number): number => bottom - (Math.min(s, 2 * chart.length) / chart.length) * (bottom - TOP);
  const pixels = (points: Point[]): Point[] => points.map(([time, s]) => [xOf(time), yOf(s)]);

  drawTimeAxis(pen, xOf, [0, span], TOP, bottom);
  const step = roundStep(chart.length / 2);
  pen.textAlign = "right";
  for (let count = 0; count * step <= chart.length; count++) {
    const y = Math.round(yOf(count * step)) + 0.5;
    strokeLine(pen, [
      [LEFT, y],
      [right, y],
    ]);
    pen.fillText(`${Number((count * step).toPrecision(6))} m`, LEFT - 5, y, LEFT - 5);
  }

  pen.save();
  pen.beginPath();
  pen.rect(LEFT, TOP, right - LEFT, bottom - TOP);
  pen.clip();
  const labels: Point[] = [];
  for (const { by, isHigher, outline } of chart.blocked) {
    const corners = pixels(outline);
    pen.setLineDash(isHigher ? [] : [2, 2]);
    Object.assign(pen, { strokeStyle: colourOf(by), fillStyle: colourOf(by), lineWidth: 1, globalAlpha: 0.8 });
    strokeLine(pen, [...corners, corners[0]]);
    if (isHigher) Object.assign(pen, { globalAlpha: 0.3 }).fill();
    // Halfway up, between its two sides, unless another label is there.
    const quarter = Math.floor(corners.length / 4);
    const [x, y] = [
      (corners[quarter][0] + Math.min(right, corners[corners.length - 1 - quarter][0])) / 2,
      corners[quarter][1],
    ];
    const spot: Point = [Math.max(LEFT + 12, x), Math.max(TOP + 6, Math.min(bottom - 6, y))];
    if (labels.some((other) => Math.abs(other[0] - spot[0]) < 26 && Math.abs(other[1] - spot[1]) < 12)) continue;
    labels.push(spot);
    Object.assign(pen, { fillStyle: theme.ink, globalAlpha: 0.85, textAlign: "center", font: font(10) }).fillText(
      shortened(by, 6),
      ...spot,
    );
  }
  pen.restore();

  Object.assign(pen, { strokeStyle: theme.ink, lineWidth: 1.5 }).setLineDash([4, 3]);
  strokeLine(pen, pixels(chart.planned));
  Object.assign(pen, {
    strokeStyle: theme.accent,
    fillStyle: theme.accent,
    lineWidth: 2.5,
    lineCap: "round",
  }).setLineDash([]);
  const isOnWay = now >= 0 && now <= span && passed !== null;
  strokeLine(
    pen,
    pixels(isOnWay && moving.length > 0 ? [...moving.filter(([time]) => time < now), [now, passed]] : moving),
  );
  if (!isOnWay) return;
  pen.beginPath();
  pen.arc(xOf(now), yOf(passed), 4, 0, 2 * Math.PI);
  pen.fill();
}
