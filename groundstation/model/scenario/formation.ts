// The scenario's `formation`: where all robots go together, and the places that they take there.
import * as z from "zod";
import { showPoint } from "../../base/errors.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { faultAt, type KeyPath, type Source } from "../../base/input/source.ts";
import { mustBe, onlyKeys } from "../../base/input/validate.ts";
import { FreeSpace } from "../maps/free-space.ts";
import { angle, MAX_COORDINATE, point } from "../maps/limits.ts";
import type { WorldMap } from "../maps/map.ts";
import { FIGURES, fitBlock, placer } from "../shapes/figures.ts";
import type { Robot, Scenario } from "./scenario.ts";
import { plannedRadius, TOUCH, widestOf } from "./size.ts";

export const [MOST_IN_FORMATION, MOST_STOPS] = [300, 100];
/** The usual distance between two places, in planned radii. Robots then get in past those that stand there. */
const USUAL_SPACING = 3;

export const formationSchema = onlyKeys({
  to: z.union(
    [point, z.array(point).min(1).max(MOST_STOPS)],
    mustBe(`a point [x, y], or a list of up to ${MOST_STOPS} points`),
  ),
  k: z.number().min(0).max(1e6).default(100),
  shape: z.enum(["block", "line", "wedge", "circle"]).optional(),
  offsets: z.array(point, mustBe("a list of points [[x, y], ...]")).optional(),
  spacing: z.number().min(0.001).max(MAX_COORDINATE).optional(),
  heading: angle.optional(),
});

export const centreOf = (points: readonly Point[]): Point => [
  points.reduce((sum, [x]) => sum + x, 0) / points.length,
  points.reduce((sum, [, y]) => sum + y, 0) / points.length,
];

/** The scenario's keys for a formation of these robots. Its goals are the places of all its stops. */
export function bindFormation(
  given: z.output<typeof formationSchema>,
  map: WorldMap,
  robots: Robot[],
  source: Source,
): Required<Pick<Scenario, "robots" | "goals" | "formation" | "rounds">> {
  const refuse = (path: KeyPath, cause: string): never => {
    throw faultAt(source, ["formation", ...path], cause);
  };
  const { k, offsets, shape = "block" } = given;
  const count = robots.length;
  const widest = widestOf(robots);
  const { spacing = USUAL_SPACING * plannedRadius(widest) } = given;
  if (count > MOST_IN_FORMATION) refuse([], `takes up to ${MOST_IN_FORMATION} robots, not ${count}`);
  if (spacing < 2 * widest.radius) refuse(["spacing"], `must be at least ${2 * widest.radius}, a robot's width`);
  for (const key of ["shape", "spacing"] as const)
    if (offsets && given[key] !== undefined) refuse([key], "cannot be given together with offsets");
  if (offsets && offsets.length !== count) refuse(["offsets"], `has ${offsets.length} points for ${count} robots`);
  offsets?.forEach((offset, index) => {
    const other = offsets.findIndex((earlier) => distance(earlier, offset) < 2 * widest.radius - TOUCH);
    if (other < index) refuse(["offsets", index], `is less than a robot's width from offsets[${other}]`);
  });

  const space = new FreeSpace(map);
  const isList = typeof given.to[0] !== "number";
  const centres = (isList ? given.to : [given.to]) as Point[];
  const stops = centres.map((to, stop) => {
    const at = isList ? ["to", stop] : ["to"];
    const from = centres[stop - 1] ?? centreOf(robots.map(({ start }) => start));
    const place = placer(to, given.heading ?? (offsets ? 0 : Math.atan2(to[1] - from[1], to[0] - from[0])));
    if (offsets || shape !== "block") {
      const places = (offsets ?? FIGURES[shape as keyof typeof FIGURES](count, spacing)).map(place);
      const bad = places.find(
        (one) => !space.contains(...one) || space.clearance(...one, widest.radius) < widest.radius,
      );
      const name = offsets ? "the offsets have" : `the ${shape} has`;
      return bad ? refuse(at, `${name} a place at ${showPoint(bad)}, where a wall leaves a robot no room`) : places;
    }
    if (!space.contains(...to)) refuse(at, `${showPoint(to)} is inside a wall, or outside the map`);
    const places = fitBlock(count, spacing, place, space, plannedRadius(widest) + widest.margin / 2);
    if (places.length < count)
      refuse(at, `there is room for ${places.length} of the ${count} robots round ${showPoint(to)}`);
    return places;
  });
  return { robots, goals: stops.flat(), formation: { k, stops }, rounds: stops.length > 1 };
}

/** For each stop, the indices of those of its places that are still among the goals. Earlier stops are dropped first. */
export function goalsByStop({ goals, formation }: Scenario): number[][] {
  let next = goals.length - 1;
  const take = (place: Point): number[] => (next >= 0 && distance(place, goals[next]) === 0 ? [next--] : []);
  return (formation?.stops ?? [])
    .toReversed()
    .map((places) => places.toReversed().flatMap(take).reverse())
    .reverse();
}
