// The whole mission: a row for each robot, and below them the least gap between any two.
import type { Point } from "../../../base/geometry/point.ts";
import { Activity, type Timeline } from "../../views/picture.ts";
import { byId, setText } from "./dom.ts";
import { isReplay, isUnderWay, model, onChange } from "./model.ts";
import { CanvasLayer, drawPlaceholder, drawTimeAxis, font, type Pen, shortened, strokeLine, theme } from "./paint.ts";
import { length } from "./states.ts";

/** Pixels around the plot, and the share of its height that the gap takes. */
const [LEFT, RIGHT, BOTTOM] = [44, 14, 18];
const GAP_SHARE = 0.3;

/** Each has a shape of its own: the share of the row's height, and the dashes. */
const BARS = [
  { activity: Activity.Driving, colour: "accent", share: 0.72, dashes: [] },
  { activity: Activity.Waiting, colour: "wait", share: 0.25, dashes: [] },
  { activity: Activity.Held, colour: "soft", share: 0.72, dashes: [1, 3] },
  { activity: Activity.Trouble, colour: "bad", share: 0.72, dashes: [5, 3] },
] as const;

export function showTimeline(): void {
  const layer = new CanvasLayer(byId("timeline"));
  let drawn: unknown[] = [];
  /** The bars of a large fleet take long to work out, and a replay's stay the same. */
  let bars: Path2D[] = [];
  onChange(() => {
    const { timeline, frame } = model;
    const pen = layer.begin();
    const gaps = timeline?.gaps.filter((gap) => gap !== null) ?? [];
    const least = gaps.length > 0 && `least gap ${length(Math.min(...gaps))}`;
    setText(
      byId("gaps"),
      [least, frame?.gap != null && `${least ? "now" : "gap now"} ${length(frame.gap)}`].filter(Boolean).join(" · "),
    );
    if (!timeline || !frame || timeline.gaps.length === 0) {
      drawPlaceholder(pen, layer, "A mission's timeline shows here.");
      return;
    }
    const planned = isUnderWay() && !isReplay() ? (frame.mission?.plannedMakespan ?? 0) + 6 : 0;
    const span = Math.max(planned, timeline.gaps.length * timeline.step);
    const xOf = (time: number): number => LEFT + (time / span) * (layer.width - LEFT - RIGHT);
    const bottom = layer.height - BOTTOM;
    const middle = gaps.length > 0 ? bottom * (1 - GAP_SHARE) : bottom;
    const pitch = Math.min(22, (middle - 3) / timeline.rows.length);
    const sources = [timeline, span, layer.width, layer.height];
    if (sources.some((source, at) => source !== drawn[at])) bars = barsOf(timeline, xOf, pitch);
    drawn = sources;

    const lead = timeline.zero - timeline.from;
    drawTimeAxis(pen, (time) => xOf(time + lead), [-lead, span - lead], 0, bottom);
    drawRows(pen, timeline, bars, pitch);
    if (gaps.length > 0) drawGaps(pen, timeline, xOf, middle + 4, bottom);
    const now = frame.time - timeline.from;
    if (now < 0 || now > span) return;
    Object.assign(pen, { strokeStyle: theme.ink, lineWidth: 1 });
    strokeLine(pen, [
      [xOf(now), 0],
      [xOf(now), bottom],
    ]);
  });
}

function barsOf({ rows, step }: Timeline, xOf: (time: number) => number, pitch: number): Path2D[] {
  const paths = new Map(BARS.map(({ activity }) => [activity as string, new Path2D()]));
  rows.forEach(({ activities }, row) => {
    for (const { 0: run, index } of activities.matchAll(/(\S)\1*/g)) {
      paths.get(run[0])?.moveTo(xOf(index * step), (row + 0.5) * pitch);
      paths.get(run[0])?.lineTo(xOf((index + run.length) * step), (row + 0.5) * pitch);
    }
  });
  return [...paths.values()];
}

function drawRows(pen: Pen, { rows }: Timeline, bars: Path2D[], pitch: number): void {
  BARS.forEach(({ colour, share, dashes }, at) => {
    pen.setLineDash(dashes);
    Object.assign(pen, { strokeStyle: theme[colour], lineWidth: share * pitch }).stroke(bars[at]);
  });
  pen.setLineDash([]);
  pen.textAlign = "right";
  rows.forEach(({ id }, row) => {
    const isSelected = id === model.selected;
    if (!isSelected && pitch < 10) return;
    Object.assign(pen, { fillStyle: isSelected ? theme.ink : theme.soft, font: font(10, isSelected ? 700 : 400) });
    pen.fillText(`${shortened(id, 6)}${isSelected ? " ›" : ""}`, LEFT - 4, Math.max(5, (row + 0.5) * pitch), LEFT - 4);
  });
}

function drawGaps(
  pen: Pen,
  { gaps, step }: Timeline,
  xOf: (time: number) => number,
  top: number,
  bottom: number,
): void {
  const points = gaps.flatMap((gap, at): Point[] => (gap === null ? [] : [[xOf((at + 0.5) * step), gap]]));
  const most = Math.max(0.01, ...points.map(([, gap]) => gap));
  const curve = points.map(([x, gap]): Point => [x, bottom - (Math.max(0, gap) / most) * (bottom - top)]);
  Object.assign(pen, { strokeStyle: theme.good, fillStyle: theme.good, lineWidth: 1.5 });
  strokeLine(pen, curve);
  pen.lineTo(curve[curve.length - 1][0], bottom);
  pen.lineTo(curve[0][0], bottom);
  Object.assign(pen, { globalAlpha: 0.14 }).fill();
  const [x, y] = curve.reduce((lowest, point) => (point[1] > lowest[1] ? point : lowest));
  Object.assign(pen, { globalAlpha: 1 }).beginPath();
  pen.arc(x, y, 3, 0, 2 * Math.PI);
  pen.fill();
  Object.assign(pen, { fillStyle: theme.soft, textAlign: "right", font: font(10) }).fillText(
    "gap",
    LEFT - 4,
    (top + bottom) / 2,
  );
}
