// A mission as a user asks for it: a scenario whose robots need no starts, since the station knows where they stand.
import * as z from "zod";
import type { Point } from "../../base/geometry/point.ts";
import { faultAt, type KeyPath, type Source, valueAt } from "../../base/input/source.ts";
import { mustBe, onlyKeys, validate } from "../../base/input/validate.ts";
import type { WorldMap } from "../../model/maps/map.ts";
import { storedGridSchema, storeMap } from "../../model/maps/stored-map.ts";
import { buildMap } from "../../model/scenario/build-map.ts";
import { refuseUnsupported } from "../../model/scenario/dimensions.ts";
import { checkKind, hasPaths } from "../../model/scenario/fixed-paths.ts";
import type { GoalChoices } from "../../model/scenario/own-goals.ts";
import { readIds } from "../../model/scenario/robots.ts";
import { forGoals, scenarioSchema } from "../../model/scenario/schema.ts";
import { isInlineSvg, readShape, type Shape } from "../../model/scenario/shape-goals.ts";
import { LONGEST_PLANNING } from "../../planning/plan-in-thread.ts";

/** Of a grid's free and blocked cells, and of polygons. The walls of as many as a request can hold would use up the station's memory. */
export const [MOST_RUNS, MOST_CORNERS] = [2_000_000, 3_000_000];

const { map, robots, ...rest } = scenarioSchema.shape;

const requestSchema = onlyKeys({
  ...rest,
  map: map.optional(),
  robots: robots.optional(),
  /** Whether a mission under way gives way to this one. */
  replace: z.boolean().default(false),
  without: z.array(z.string(), mustBe("a list of robots' ids")).default([]),
  /** The seconds in which to look for the exact schedule. */
  exact: z.number().min(0).max(LONGEST_PLANNING).optional(),
});

type Given = z.output<typeof requestSchema>;
export type RequestedSettings = NonNullable<Given["defaults"]>;

export interface MissionRequest extends Omit<Given, "map" | "robots" | "goals"> {
  /** Left out where the robots have paths, or goals of their own. */
  goals?: Point[] | Shape;
  map?: WorldMap;
  /** Those that take part. Without it, all that are ready do. */
  robots?: (RequestedSettings & GoalChoices & { id: string; start?: Point; path?: unknown[] })[];
}

/** Reads a scenario file, and the map file that it may name. */
export function readRequest(source: Source): MissionRequest {
  refuseUnsupported(source);
  const given = validate(forGoals(requestSchema, source), source);
  checkKind(given, source);
  checkExact(given, source);
  const ids = readIds(given.robots ?? [], source);
  return {
    ...given,
    goals: !given.goals || Array.isArray(given.goals) ? given.goals : readShape(given.goals, source),
    map: given.map && buildMap({ map: given.map }, source),
    robots: given.robots?.map((robot, index) => ({ ...robot, id: ids[index] })),
  };
}

function checkExact(given: Pick<Given, "exact" | "robots">, source: Source): void {
  if (given.exact !== undefined && !hasPaths(given)) throw faultAt(source, ["exact"], "needs robots with fixed paths");
}

/** The body of a request to the station. A grid goes along whole, as the station reads no file on request. */
export function requestToJson({ map, ...request }: MissionRequest): object {
  const sent = map?.kind === "polygons" ? { boundary: map.boundary, obstacles: map.obstacles } : map && storeMap(map);
  return { ...request, map: sent };
}

export function requestFromJson(data: unknown): MissionRequest {
  const source = { file: "mission", data };
  const refuseFile = (path: KeyPath): Error =>
    faultAt(source, path, "the station reads no file on request; use giveway send");
  if (valueAt(data, ["map", "file"]) !== undefined) throw refuseFile(["map", "file"]);
  const svg = valueAt(data, ["goals", "svg"]);
  if (typeof svg === "string" && !isInlineSvg(svg)) throw refuseFile(["goals", "svg"]);
  checkMapSize(source);
  if (valueAt(data, ["map", "kind"]) !== "grid") return readRequest(source);
  const { map } = validate(z.object({ map: storedGridSchema }), source);
  return { ...readRequest({ ...source, data: { ...(data as object), map: undefined } }), map };
}

function checkMapSize(source: Source): void {
  const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
  const [runs, boundary, obstacles] = ["blocked", "boundary", "obstacles"].map((key) =>
    listOf(valueAt(source.data, ["map", key])),
  );
  if (runs.length > MOST_RUNS)
    throw faultAt(
      source,
      ["map"],
      `has over ${MOST_RUNS} runs of free and blocked cells; clear it of specks, or use larger cells`,
    );
  if (obstacles.reduce((sum: number, ring) => sum + listOf(ring).length, boundary.length) > MOST_CORNERS)
    throw faultAt(source, ["map"], `has over ${MOST_CORNERS} corners`);
}
