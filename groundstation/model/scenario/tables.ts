// Goals, robots and paths that a scenario takes from CSV files.
import { InputError } from "../../base/errors.ts";
import { type Row, readTable } from "../../base/input/read-table.ts";
import { type KeyPath, readNamedAt, type Source, show, valueAt } from "../../base/input/source.ts";
import { isFlight } from "./dimensions.ts";
import { settings } from "./schema.ts";

const NUMBERS = [...Object.keys(settings).filter((key) => key !== "drive"), "halfHeight", "timeGap", "goalX", "goalY"];
const TRUTHS = new Map(["false", "true", "no", "yes", "0", "1"].map((word, at) => [word, at % 2 === 1]));

/** The same source with each table in place of its file's name. A fault in a row names that file and line. Robots that are `real` need ids, and no starts. */
export function withTables(source: Source, { real = false } = {}): Source {
  if (typeof source.data !== "object" || source.data === null || Array.isArray(source.data)) return source;
  const data: Record<string, unknown> = { ...source.data };
  const axes = isFlight(source) ? ["x", "y", "z"] : ["x", "y"];
  const origins = new Map<string, string>();
  const pointsOf = (file: string, rows: Row[], path: KeyPath): unknown[] =>
    rows.map(({ line, cells }, at) => {
      origins.set(String([...path, at]), `${file}:${line}`);
      return axes.map((axis) => cells[axis]);
    });

  /** The value at `path`, or if that names a file, by itself or as `file`, what is read from there. */
  const orRead = (path: KeyPath, read: (file: string, path: KeyPath) => unknown): unknown => {
    const value = valueAt(source.data, path);
    const isWrapped = typeof valueAt(value, ["file"]) === "string" && Object.keys(value as object).length === 1;
    const isName = typeof value === "string" && /\.\w+$/.test(value) && Number.isNaN(Number(value));
    return isWrapped || isName
      ? readNamedAt(source, isWrapped ? [...path, "file"] : path, (file) => read(file, path))
      : value;
  };
  const readGoals = (file: string, path: KeyPath): unknown =>
    pointsOf(file, readTable(file, { axes, numbers: [], texts: [] }), path);
  const readPath = (file: string, path: KeyPath): unknown => {
    const rows = readTable(file, { axes, numbers: [], texts: ["id"] });
    const names = rows.flatMap(({ cells }) => cells.id ?? []);
    // Its points may have names, and a round trip its first one twice.
    if (new Set(names).size > 1 && names.some((name, at) => name === names[at + 1]))
      throw new InputError(`${file}: has the paths of several robots; name it in place of the list of robots`);
    return pointsOf(file, rows, path);
  };
  const readRobots = (file: string): unknown => {
    const rows = readTable(file, { axes, isPlaceless: real, numbers: NUMBERS, texts: ["id", "drive", "parked"] });
    const mayHavePaths = (data.goals ?? data.waves ?? data.formation) === undefined;
    return [...rowsById(file, rows, real, mayHavePaths)].map(([id, own], robot) => {
      origins.set(`robots,${robot}`, `${file}:${own[0].line}`);
      const points = pointsOf(file, own, ["robots", robot, "path"]);
      const { x, y: _, z: __, goalX, goalY, parked, ...rest } = own[0].cells;
      return {
        ...rest,
        id,
        ...(own.length > 1 ? { path: points } : x !== undefined && { start: points[0] }),
        ...((goalX ?? goalY) !== undefined && { goal: [goalX, goalY] }),
        ...(parked !== undefined && { parked: TRUTHS.get(String(parked).toLowerCase()) ?? parked }),
      };
    });
  };

  if (data.goals !== undefined) data.goals = orRead(["goals"], readGoals);
  if (Array.isArray(data.waves)) data.waves = data.waves.map((_, wave) => orRead(["waves", wave], readGoals));
  if (Array.isArray(data.robots)) {
    data.robots = data.robots.map((robot, at) =>
      valueAt(robot, ["path"]) === undefined ? robot : { ...robot, path: orRead(["robots", at, "path"], readPath) },
    );
  } else if (data.robots !== undefined) data.robots = orRead(["robots"], readRobots);
  const originOf = (path: KeyPath): string | undefined =>
    path.map((_, cut) => origins.get(String(path.slice(0, path.length - cut)))).find(Boolean);
  return { ...source, data, originOf };
}

function rowsById(file: string, rows: Row[], needsIds: boolean, mayRepeat: boolean): Map<unknown, Row[]> {
  const hasIds = needsIds || rows.some(({ cells }) => "id" in cells);
  const byId = new Map<unknown, Row[]>();
  for (const [at, row] of rows.entries()) {
    const fault = (cause: string): InputError => new InputError(`${file}:${row.line}: ${cause}`);
    const id = hasIds ? row.cells.id : `r${at + 1}`;
    if (id === undefined) throw fault("has no id");
    const own = byId.get(id);
    if (!own) {
      byId.set(id, [row]);
      continue;
    }
    if (!mayRepeat) throw fault(`line ${own[0].line} has the id ${show(id)} already`);
    const changed = Object.keys(row.cells).find((key) => key.length > 1 && row.cells[key] !== own[0].cells[key]);
    if (changed) throw fault(`${changed} differs from that in line ${own[0].line}, which holds for the whole path`);
    own.push(row);
  }
  return byId;
}
