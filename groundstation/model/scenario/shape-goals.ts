// Goals that spell a word or draw a shape.
import * as z from "zod";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { readText } from "../../base/input/read-file.ts";
import { faultAt, readNamedAt, type Source } from "../../base/input/source.ts";
import { mustBe, onlyKeys } from "../../base/input/validate.ts";
import { FreeSpace } from "../maps/free-space.ts";
import { point } from "../maps/limits.ts";
import type { WorldMap } from "../maps/map.ts";
import { type Bounds, boundsOf, polygonsOf } from "../maps/polygons.ts";
import { strokesOfText } from "../shapes/font.ts";
import { spread } from "../shapes/spread.ts";
import { strokesOfSvg } from "../shapes/svg.ts";
import type { Robot } from "./scenario.ts";
import { plannedRadius } from "./size.ts";

const MAX_SVG_MEBIBYTES = 4;
const MAX_COUNT = 2000;
/** Without a box: how far apart neighbours stand at most, in the diameters that they need. A wider word is harder to read. */
const AIRY = 1.8;
/** The search for a free place: the factor between its sizes, and its steps each way from the map's middle. */
const SHRINK = 0.94;
const STEPS = 12;

export const shapeSchema = onlyKeys({
  text: z.union([z.string().max(200), z.number()], mustBe("up to 200 characters of text")).optional(),
  svg: z
    .string(mustBe("the name of an SVG file, or the drawing itself"))
    .max(MAX_SVG_MEBIBYTES * 2 ** 20)
    .optional(),
  count: z.int().min(1).max(MAX_COUNT).optional(),
  box: z.tuple([point, point], mustBe("two opposite corners [[x, y], [x, y]]")).optional(),
});

export type Shape = z.output<typeof shapeSchema>;

export const isInlineSvg = (svg: string): boolean => svg.trimStart().startsWith("<");

/** The source's shape, with its drawing read in and its text as it was typed. */
export function readShape(shape: Shape, source: Source): Shape {
  const { text, svg } = shape;
  if ((text === undefined) === (svg === undefined)) throw faultAt(source, ["goals"], "needs one of text and svg");
  if (svg === undefined)
    return {
      ...shape,
      text: typeof text === "string" ? text : (source.spellingOf?.(["goals", "text"]) ?? String(text)),
    };
  return {
    ...shape,
    svg: isInlineSvg(svg) ? svg : readNamedAt(source, ["goals", "svg"], (file) => readText(file, MAX_SVG_MEBIBYTES)),
  };
}

/** One goal for each robot, unless the shape says how many. */
export function shapeGoals(
  shape: Shape,
  map: WorldMap,
  robots: Pick<Robot, "radius" | "margin">[],
  source: Source,
): Point[] {
  const refuse = (cause: string): Error => faultAt(source, ["goals", shape.svg === undefined ? "text" : "svg"], cause);
  const strokes = shape.svg === undefined ? strokesOfText(String(shape.text), refuse) : strokesOfSvg(shape.svg, refuse);
  if (strokes.length === 0) throw refuse("there is nothing to draw");
  const count = shape.count ?? robots.length;
  if (count > MAX_COUNT) throw refuse(`a shape may have ${MAX_COUNT} goals; give a count`);
  const points = spread(strokes, count);
  if (points.length < count) throw refuse(`it has room for only ${points.length} robots`);

  const room = Math.max(...robots.map(plannedRadius));
  const [left, bottom, right, top] = boundsOf(points);
  const nearest = Math.min(
    ...points.map((one, at) => Math.min(...points.slice(0, at).map((other) => distance(one, other)))),
  );
  const least = (2.001 * room) / nearest;
  const fitting = (bounds: Bounds, inset: number): number =>
    Math.min(
      (bounds[2] - bounds[0] - 2 * inset) / (right - left || 1e-9),
      (bounds[3] - bounds[1] - 2 * inset) / (top - bottom || 1e-9),
    );
  const placed = (scale: number, [x, y]: Point): Point[] =>
    points.map((point) => [x + scale * (point[0] - (left + right) / 2), y + scale * (point[1] - (bottom + top) / 2)]);
  const rounded = (goals: Point[]): Point[] => goals.map(([x, y]) => [Number(x.toFixed(5)), Number(y.toFixed(5))]);
  const size = `${count} robots need ${((right - left) * least).toFixed(2)} by ${((top - bottom) * least).toFixed(2)} m for it`;

  const area = boundsOf(shape.box ?? polygonsOf(map).boundary);
  const middle: Point = [(area[0] + area[2]) / 2, (area[1] + area[3]) / 2];
  if (shape.box) {
    if (fitting(area, 0) < least) throw faultAt(source, ["goals", "box"], `too small: ${size}`);
    return rounded(placed(fitting(area, 0), middle));
  }
  const space = new FreeSpace(map);
  const isFree = ([x, y]: Point): boolean => space.contains(x, y) && space.clearance(x, y, room) >= room;
  const steps = Array.from({ length: 2 * STEPS + 1 }, (_, step) => step / STEPS - 1);
  const shifts = steps
    .flatMap((x) => steps.map((y): Point => [x, y]))
    .sort((a, b) => Math.hypot(...a) - Math.hypot(...b));
  for (
    let scale = Math.min(fitting(area, 1.01 * room), AIRY * least);
    scale >= least;
    scale = Math.max(least, scale * SHRINK)
  ) {
    const [playX, playY] = [area[2] - area[0] - scale * (right - left), area[3] - area[1] - scale * (top - bottom)];
    for (const [x, y] of shifts) {
      const goals = placed(scale, [
        middle[0] + x * (playX / 2 - 1.01 * room),
        middle[1] + y * (playY / 2 - 1.01 * room),
      ]);
      if (goals.every(isFree)) return rounded(goals);
    }
    if (scale === least) break;
  }
  throw refuse(`${size}, and the map has no such place free`);
}
