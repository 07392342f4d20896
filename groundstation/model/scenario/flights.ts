// A scenario in three dimensions.
import { parse } from "node:path";
import * as z from "zod";
import { showPoint } from "../../base/errors.ts";
import { BoxIndex } from "../../base/geometry/box-index.ts";
import { faultAt, type KeyPath, type Source, show } from "../../base/input/source.ts";
import { mustBe, onlyKeys, refuseNewer, validate } from "../../base/input/validate.ts";
import { coordinate, MAX_COORDINATE } from "../maps/limits.ts";
import { Airspace } from "./airspace.ts";
import type { FlightScenario, Point3, Vehicle } from "./flight-scenario.ts";
import { hullOf } from "./flight-scenario.ts";
import { fillSettings, readIds } from "./robots.ts";
import { scenarioSchema, settings, VERSION } from "./schema.ts";
import { TOUCH } from "./size.ts";

const [MOST_VEHICLES, MOST_BOXES, MOST_GOALS] = [2000, 10_000, 20_000];
/** Without a `halfHeight`, in radii. */
const USUAL_HEIGHT = 2;

export const point3 = z.tuple([coordinate, coordinate, coordinate], mustBe("a point [x, y, z]"));
const side = z.number().min(0.001).max(MAX_COORDINATE);
const atMost = (most: number, what: string): [number, string] => [most, `must list at most ${most} ${what}`];
const goalList = z.array(point3, mustBe("a list of points [[x, y, z], ...]")).min(1, "must list at least one goal");

export const flightMapSchema = onlyKeys({
  size: z.tuple([side, side, side]),
  boxes: z
    .array(z.tuple([point3, point3], mustBe("two corners [[x, y, z], [x, y, z]]")))
    .max(...atMost(MOST_BOXES, "boxes"))
    .nullish()
    .transform((boxes) => boxes ?? []),
});

const { radius, margin, maxSpeed, maxAccel, heading, latency } = settings;
export const vehicleKeys = { radius, halfHeight: radius, margin, maxSpeed, maxAccel, timeGap: latency };
/** `heading` and `latency` are taken, and mean nothing here. */
const vehicleSettings = {
  ...vehicleKeys,
  heading,
  latency,
  drive: z.literal("quadrotor", mustBe("quadrotor in three dimensions")).optional(),
};

const { $schema, version, name, objective, rounds, robots } = scenarioSchema.shape;
export const flightSchema = onlyKeys({
  $schema,
  version,
  name,
  map: flightMapSchema,
  defaults: onlyKeys(vehicleSettings).nullish(),
  robots: z
    .array(onlyKeys({ id: robots.element.shape.id, start: point3, ...vehicleSettings }))
    .min(1, "must list at least one robot")
    .max(...atMost(MOST_VEHICLES, "vehicles")),
  goals: goalList.optional(),
  waves: z.array(goalList, mustBe("a list of lists of goals")).min(1, "must list at least one wave").optional(),
  objective,
  rounds,
});

export function buildFlights(source: Source): FlightScenario {
  refuseNewer(source, VERSION);
  const given = validate(flightSchema, source);
  const { name = parse(source.file).name, map, objective, rounds } = given;
  if (given.goals && given.waves) throw faultAt(source, ["waves"], "cannot be given together with goals");
  const waves = given.waves ?? (given.goals && [given.goals]);
  if (!waves) throw faultAt(source, ["goals"], "missing; give a list of points [[x, y, z], ...], or waves of them");
  if (waves.flat().length > MOST_GOALS)
    throw faultAt(source, [given.waves ? "waves" : "goals"], atMost(MOST_GOALS, "goals")[1]);
  map.boxes.forEach(([low, high], box) => {
    if (low.some((value, axis) => value > high[axis]))
      throw faultAt(source, ["map", "boxes", box], "must have its lowest corner first");
  });
  const ids = readIds(given.robots, source);
  const robots = given.robots.map(({ id: _, drive: __, ...robot }, index): Vehicle => {
    const own = { ...given.defaults, ...robot, drive: undefined };
    const { radius, margin, maxSpeed, maxAccel } = fillSettings(own);
    const { start, halfHeight = USUAL_HEIGHT * radius, timeGap = 0 } = own;
    return { id: ids[index], start, radius, halfHeight, margin, maxSpeed, maxAccel, timeGap };
  });

  const airspace = new Airspace(map, hullOf(robots));
  const starts = robots.map(({ start }) => start);
  checkPlaces(
    airspace,
    starts,
    source,
    (at) => ["robots", at, "start"],
    (at) => `robot ${show(ids[at])}`,
  );
  waves.forEach((goals, wave) => {
    checkPlaces(
      airspace,
      goals,
      source,
      (at) => (given.waves ? ["waves", wave, at] : ["goals", at]),
      (at) => `the goal at ${showPoint(goals[at])}`,
    );
  });
  return { name, map, robots, goals: waves.flat(), waves: waves.map(({ length }) => length), objective, rounds };
}

/** Whether the team's largest hull fits at each of these places at once. */
function checkPlaces(
  airspace: Airspace,
  places: Point3[],
  source: Source,
  pathOf: (at: number) => KeyPath,
  nameOf: (at: number) => string,
): void {
  const { radius } = airspace.size;
  const hull = `a hull ${2 * radius} m wide and ${Number(((2 * radius) / airspace.squash).toPrecision(6))} m high`;
  const index = BoxIndex.ofPoints(places);
  places.forEach((place, at) => {
    if (airspace.clearanceAlong(place, place, radius) < radius - TOUCH)
      throw faultAt(
        source,
        pathOf(at),
        `at ${showPoint(place)}, ${hull} overlaps a box, a wall, the floor or the ceiling`,
      );
    const other = index
      .near(place, place, 2 * radius)
      .find((near) => near < at && airspace.apart(places[near], place, place) < 2 * radius - TOUCH);
    if (other !== undefined)
      throw faultAt(source, pathOf(at), `at ${showPoint(place)}, ${hull} overlaps ${nameOf(other)}`);
  });
}
