// A map as JSON, for files and requests that must stand alone. docs/reference/plan-file.md has the format.
import * as z from "zod";
import { angle, cellSize, coordinate, MAX_CELLS } from "./limits.ts";
import type { GridMap, WorldMap } from "./map.ts";

export function storeMap(map: WorldMap): object {
  return map.kind === "grid" ? { ...map, blocked: runLengths(map) } : map;
}

/** The lengths of the runs of free and of blocked cells in turn, starting with free ones. */
function runLengths({ blocked }: GridMap): number[] {
  const runs: number[] = [];
  for (let at = 0, isBlocked = false; at < blocked.length; isBlocked = !isBlocked) {
    const from = at;
    while (at < blocked.length && blocked[at] > 0 === isBlocked) at++;
    runs.push(at - from);
  }
  return runs;
}

const point = z.tuple([coordinate, coordinate]);
const ring = z.array(point).min(3);

export const storedGridSchema: z.ZodType<GridMap> = z
  .object({
    kind: z.literal("grid"),
    columns: z.int().min(1),
    rows: z.int().min(1),
    cell: cellSize,
    origin: point,
    yaw: angle,
    blocked: z.array(z.int().min(0)),
  })
  .refine(({ columns, rows }) => columns * rows <= MAX_CELLS, `must have at most ${MAX_CELLS} cells`)
  .refine(
    ({ columns, rows, blocked }) => blocked.reduce((sum, run) => sum + run, 0) === columns * rows,
    "the runs of `blocked` must add up to columns times rows",
  )
  .transform((stored) => {
    const blocked = new Uint8Array(stored.columns * stored.rows);
    let at = 0;
    stored.blocked.forEach((run, index) => {
      if (index % 2 === 1) blocked.fill(1, at, at + run);
      at += run;
    });
    return { ...stored, blocked };
  });

export const storedMapSchema: z.ZodType<WorldMap> = z.discriminatedUnion("kind", [
  z.object({ kind: z.literal("polygons"), boundary: ring, obstacles: z.array(ring) }),
  storedGridSchema as never,
]);
