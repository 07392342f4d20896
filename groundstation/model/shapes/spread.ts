// Stands a number of robots on a drawing's strokes: first on its ends and corners, and the rest evenly between them.
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";

/** Radians. A sharper bend is a corner. */
const CORNER = 0.5;
/** In mean spacings: closer points count as one, as where strokes cross. */
const CROWDED = 0.55;
/** For each robot, how many places along the strokes it may choose from. */
const CHOICES = 16;

/** A stretch of a stroke from one corner to the next, and how many robots stand inside it. */
interface Run {
  points: Point[];
  length: number;
  count: number;
}

/** Gives fewer than `count` points only if the drawing has no more distinct ones. */
export function spread(strokes: Point[][], count: number): Point[] {
  const ends = new Set(strokes.flatMap((stroke) => [stroke[0], stroke[stroke.length - 1]].map(String)));
  const runs = strokes.flatMap((stroke) => runsOf(stroke, ends));
  const total = runs.reduce((sum, { length }) => sum + length, 0);
  const spacing = total / Math.max(1, count);
  const corners = thin(
    runs.flatMap(({ points }) => [points[0], points[points.length - 1]]),
    CROWDED * spacing,
    count + 1,
  );
  let chosen: Point[] = [];
  if (corners.length <= count) {
    const gap = (run: Run): number => run.length / (run.count + 1);
    for (let left = count - corners.length; left > 0 && total > 0; left--) {
      runs.reduce((widest, run) => (gap(run) > gap(widest) * (1 + 1e-9) ? run : widest)).count++;
    }
    chosen = thin([...corners, ...runs.flatMap((run) => pointsInside(run, run.count))], CROWDED * spacing, count);
  }
  const places = runs.flatMap((run) => [
    run.points[0],
    ...pointsInside(run, Math.floor((CHOICES * run.length) / spacing || 0)),
  ]);
  return fillFarthest(chosen, corners.length > count ? [...corners, ...places] : places, count);
}

/** Where another stroke ends on this one, that is a corner too. */
function runsOf(stroke: Point[], ends: Set<string>): Run[] {
  const points = stroke.filter((point, at) => at === 0 || distance(point, stroke[at - 1]) > 0);
  const runs: Run[] = [{ points: [points[0]], length: 0, count: 0 }];
  for (let at = 1; at < points.length; at++) {
    const run = runs[runs.length - 1];
    run.points.push(points[at]);
    run.length += distance(points[at - 1], points[at]);
    if (at + 1 === points.length) break;
    const [before, after] = [at - 1, at].map((from) =>
      Math.atan2(points[from + 1][1] - points[from][1], points[from + 1][0] - points[from][0]),
    );
    if (Math.cos(after - before) < Math.cos(CORNER) || ends.has(String(points[at])))
      runs.push({ points: [points[at]], length: 0, count: 0 });
  }
  return runs;
}

function pointsInside({ points, length }: Run, count: number): Point[] {
  let [at, start] = [1, 0];
  return Array.from({ length: count }, (_, index) => {
    const along = (length * (index + 1)) / (count + 1);
    for (; at + 1 < points.length && start + distance(points[at - 1], points[at]) < along; at++) {
      start += distance(points[at - 1], points[at]);
    }
    const [[x, y], [toX, toY]] = [points[at - 1], points[at]];
    const share = (along - start) / distance(points[at - 1], points[at]);
    return [x + (toX - x) * share, y + (toY - y) * share];
  });
}

/** The first points that are more than `apart` from all before them. */
function thin(points: Point[], apart: number, most: number): Point[] {
  const kept: Point[] = [];
  for (const point of points) {
    if (kept.length < most && kept.every((other) => distance(point, other) > apart)) kept.push(point);
  }
  return kept;
}

/** Adds the place that is farthest from all chosen so far, again and again. */
function fillFarthest(chosen: Point[], places: Point[], count: number): Point[] {
  if (chosen.length >= count) return chosen;
  const away = places.map((place) =>
    chosen.reduce((least, point) => Math.min(least, distance(place, point)), Infinity),
  );
  while (chosen.length < count) {
    const next = away.reduce((best, value, at) => (value > away[best] ? at : best), 0);
    if (!(away[next] > 0)) break;
    chosen.push(places[next]);
    for (const [at, place] of places.entries()) away[at] = Math.min(away[at], distance(place, places[next]));
  }
  return chosen;
}
