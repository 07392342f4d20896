// The XML problems of Čáp et al. Giveway makes its own roadmap, so theirs is skipped, and so are the docks.
import { SaxesParser } from "saxes";
import { InputError } from "../../base/errors.ts";
import type { Point } from "../../base/geometry/point.ts";
import { readText } from "../../base/input/read-file.ts";
import { show } from "../../base/input/source.ts";
import type { PolygonMap } from "./map.ts";
import { scaledRing } from "./rings.ts";

const MAX_MEBIBYTES = 32;
const MOST_DEPTH = 16;

export interface CapProblem {
  map: PolygonMap;
  /** Each one's numbers, by names such as `start/point/x`. */
  agents: { line: number; numbers: Map<string, number> }[];
}

/** `scale` is the metres of one unit of the map. */
export function readProblem(file: string, scale = 1): CapProblem {
  const parser = new SaxesParser();
  const refuse = (cause: string): never => {
    throw new InputError(`${file}:${parser.line}: ${cause}`);
  };
  const numberOf = (word: string): number =>
    word.trim() && Number.isFinite(Number(word)) ? Number(word) : refuse(`must be a number, not ${show(word)}`);
  const [boundaries, obstacles]: Point[][][] = [[], []];
  const agents: CapProblem["agents"] = [];
  const open: string[] = [];
  let text = "";
  parser.on("error", ({ message }) => refuse(`not valid XML: ${message.replace(/^\d+:\d+: /, "")}`));
  parser.on("text", (more) => {
    text += more;
  });
  parser.on("opentag", ({ name }) => {
    text = "";
    if (open.push(name.toLowerCase()) > MOST_DEPTH || open[0] !== "multiagentproblem")
      refuse("not a <multiagentproblem>");
    if (open.at(-1) === "agent") agents.push({ line: parser.line, numbers: new Map() });
  });
  parser.on("closetag", () => {
    const name = open.at(-1);
    if (name === "boundary" || name === "obstacle") {
      const corners = text
        .trim()
        .split(/\s+/)
        .map((pair) => pair.split(",").map(numberOf));
      if (corners.some(({ length }) => length !== 2)) refuse('corners must be written "x,y x,y ..."');
      (name === "boundary" ? boundaries : obstacles).push(scaledRing(corners, scale, refuse));
    } else if (open[2] === "agent" && text.trim()) agents.at(-1)?.numbers.set(open.slice(3).join("/"), numberOf(text));
    open.pop();
    text = "";
  });
  parser.write(readText(file, MAX_MEBIBYTES).trimStart()).close();
  if (boundaries.length !== 1) throw new InputError(`${file}: needs one <boundary>, and has ${boundaries.length}`);
  return { map: { kind: "polygons", boundary: boundaries[0], obstacles }, agents };
}
