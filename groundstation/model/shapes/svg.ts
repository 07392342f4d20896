import { SaxesParser } from "saxes";
import svgpath from "svgpath";
import type { Point } from "../../base/geometry/point.ts";

type Attributes = Record<string, string | undefined>;
type Refuse = (cause: string) => Error;

const CURVE_POINTS = 12;
const MOST_POINTS = 200_000;
/** Elements whose content is never drawn where it stands. */
const UNDRAWN = new Set(["defs", "clipPath", "mask", "marker", "pattern", "symbol", "metadata"]);
const UNSUPPORTED = new Set(["text", "use", "image"]);

/** The outlines in an SVG drawing, with y turned upwards. */
export function strokesOfSvg(text: string, refuse: Refuse): Point[][] {
  const strokes: Point[][] = [];
  const open: { transform: string; isHidden: boolean }[] = [];
  let points = 0;
  const parser = new SaxesParser();
  // Illustrator names its namespaces by entities, which are of no account here and are never expanded.
  parser.on("doctype", (doctype) => {
    for (const [, name] of doctype.matchAll(/<!ENTITY\s+(\w+)/g)) parser.ENTITIES[name] = "";
  });
  parser.on("error", (error) => {
    throw refuse(`not a valid SVG drawing: line ${error.message}`);
  });
  parser.on("closetag", () => open.pop());
  parser.on("opentag", ({ name: qualified, attributes }) => {
    const name = qualified.replace(/^svg:/, "");
    const given = attributes as Attributes;
    if (open.length === 0 && name !== "svg") throw refuse("not an SVG drawing");
    const outer = open.at(-1) ?? { transform: "", isHidden: false };
    const isHidden =
      outer.isHidden || UNDRAWN.has(name) || given.display === "none" || /display\s*:\s*none/.test(given.style ?? "");
    const transform = given.transform ? `${outer.transform} ${given.transform}` : outer.transform;
    open.push({ transform, isHidden });
    if (isHidden) return;
    if (UNSUPPORTED.has(name)) throw refuse(`the drawing has a <${name}>; convert it to paths first`);
    const path = pathOf(name, given);
    for (const stroke of path ? flatten(path, transform, refuse) : []) {
      points += stroke.length;
      if (points > MOST_POINTS) throw refuse("the drawing has too much detail; simplify it");
      strokes.push(stroke);
    }
  });
  parser.write(text.trimStart()).close();
  return strokes;
}

function pathOf(name: string, given: Attributes): string | undefined {
  const [x, y, width, height, cx, cy, r, x1, y1, x2, y2] = "x y width height cx cy r x1 y1 x2 y2"
    .split(" ")
    .map((key) => Number.parseFloat(given[key] ?? "0"));
  const ellipse = (rx: number, ry: number): string =>
    `M${cx} ${cy - ry}a${rx} ${ry} 0 0 1 0 ${2 * ry}a${rx} ${ry} 0 0 1 0 ${-2 * ry}z`;
  switch (name) {
    case "path":
      return given.d;
    case "line":
      return `M${x1} ${y1}L${x2} ${y2}`;
    case "polyline":
    case "polygon":
      return given.points?.trim() && `M${given.points}${name === "polygon" ? "z" : ""}`;
    case "rect":
      // One that fills the page is its background.
      return given.width?.endsWith("%") ? undefined : `M${x} ${y}h${width}v${height}h${-width}z`;
    case "circle":
      return ellipse(r, r);
    case "ellipse":
      return ellipse(Number.parseFloat(given.rx ?? "0"), Number.parseFloat(given.ry ?? "0"));
    default:
      return undefined;
  }
}

function flatten(data: string, transform: string, refuse: Refuse): Point[][] {
  const path = svgpath(data);
  if (path.err) throw refuse(`not a valid SVG drawing: ${path.err.replace("SvgPath: ", "")}`);
  const strokes: Point[][] = [];
  path
    .abs()
    .unshort()
    .unarc()
    .transform(transform)
    .scale(1, -1)
    .iterate(([command, ...rest], _, x, y) => {
      const numbers: number[] = rest;
      if (command === "M") strokes.push([]);
      const stroke = strokes[strokes.length - 1];
      const controls: Point[] = [[x, y]];
      for (let at = 0; at < numbers.length; at += 2) controls.push([numbers[at], numbers[at + 1]]);
      if (command === "Z" || command === "z") stroke.push(stroke[0]);
      else if (command === "H") stroke.push([numbers[0], y]);
      else if (command === "V") stroke.push([x, numbers[0]]);
      else if (controls.length === 2) stroke.push(controls[1]);
      else for (let step = 1; step <= CURVE_POINTS; step++) stroke.push(bezier(controls, step / CURVE_POINTS));
    });
  if (!strokes.flat(2).every((value) => Math.abs(value) < 1e12))
    throw refuse("the drawing has numbers that are out of range");
  return strokes;
}

/** By De Casteljau's rule. */
function bezier(controls: Point[], share: number): Point {
  if (controls.length === 1) return controls[0];
  const between = controls.slice(1).map(([x, y], at): Point => {
    const [fromX, fromY] = controls[at];
    return [fromX + (x - fromX) * share, fromY + (y - fromY) * share];
  });
  return bezier(between, share);
}
