// Goals, robots and paths that a scenario takes from CSV files.
import { type Layout, type Row, readTable } from "../input/read-table.ts";
import { faultAt, type KeyPath, readNamedAt, type Source, show, valueAt } from "../input/source.ts";
import { settings } from "./schema.ts";
import { isFlight } from "./unsupported.ts";

const SETTINGS = [...Object.keys(settings).filter((key) => key !== "drive"), "halfHeight", "timeGap"];

/** The same source with each table in place of its file's name. A fault in a row names that file and line. */
export function withTables(source: Source): Source {
  if (typeof source.data !== "object" || source.data === null || Array.isArray(source.data)) return source;
  const data: Record<string, unknown> = { ...source.data };
  const axes = isFlight(source) ? ["x", "y", "z"] : ["x", "y"];
  const origins = new Map<string, string>();
  const pointOf = ({ cells }: Row): unknown[] => axes.map((axis) => cells[axis]);

  /** Undefined unless the value at `path` names a file, by itself or as `file`. */
  const read = (path: KeyPath, layout: Layout): { file: string; rows: Row[] } | undefined => {
    const value = valueAt(source.data, path);
    const isWrapped = typeof valueAt(value, ["file"]) === "string" && Object.keys(value as object).length === 1;
    if (!isWrapped && !(typeof value === "string" && /\.\w+$/.test(value) && Number.isNaN(Number(value))))
      return undefined;
    return readNamedAt(source, isWrapped ? [...path, "file"] : path, (file) => ({
      file,
      rows: readTable(file, layout),
    }));
  };
  const points = (path: KeyPath): unknown => {
    const table = read(path, { axes, numbers: [], texts: [] });
    if (!table) return valueAt(source.data, path);
    for (const [at, { line }] of table.rows.entries()) origins.set(String([...path, at]), `${table.file}:${line}`);
    return table.rows.map(pointOf);
  };

  if (data.goals !== undefined) data.goals = points(["goals"]);
  if (Array.isArray(data.waves)) data.waves = data.waves.map((_, wave) => points(["waves", wave]));
  if (Array.isArray(data.robots)) {
    data.robots = data.robots.map((robot, at) =>
      valueAt(robot, ["path"]) === undefined ? robot : { ...robot, path: points(["robots", at, "path"]) },
    );
  }
  const table = read(["robots"], { axes, numbers: [...SETTINGS, "goalX", "goalY"], texts: ["id", "drive"] });
  if (table) {
    const hasIds = table.rows.some(({ cells }) => "id" in cells);
    const byId = new Map<unknown, Row[]>();
    for (const [at, row] of table.rows.entries()) {
      const id = hasIds ? row.cells.id : `r${at + 1}`;
      if (id === undefined) throw faultAt(source, ["robots"], `${table.file}:${row.line}: has no id`);
      if (!byId.get(id)?.push(row)) byId.set(id, [row]);
    }
    data.robots = [...byId].map(([id, rows], robot) => {
      if (rows.length > 1 && (data.goals ?? data.waves ?? data.formation) !== undefined)
        throw faultAt(
          source,
          ["robots"],
          `${table.file}:${rows[1].line}: line ${rows[0].line} has the id ${show(id)} already`,
        );
      origins.set(`robots,${robot}`, `${table.file}:${rows[0].line}`);
      for (const [at, { line }] of rows.entries()) origins.set(`robots,${robot},path,${at}`, `${table.file}:${line}`);
      const { x: _, y: __, z: ___, goalX, goalY, ...own } = rows[0].cells;
      const wish = (goalX ?? goalY) === undefined ? {} : { goal: [goalX, goalY] };
      return { ...own, ...wish, id, ...(rows.length > 1 ? { path: rows.map(pointOf) } : { start: pointOf(rows[0]) }) };
    });
  }
  const originOf = (path: KeyPath): string | undefined =>
    path.map((_, cut) => origins.get(String(path.slice(0, path.length - cut)))).find(Boolean);
  return { ...source, data, originOf };
}
