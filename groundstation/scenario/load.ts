import { parse } from "node:path";
import { readYaml } from "../input/read-yaml.ts";
import { faultAt, type Source } from "../input/source.ts";
import { validate } from "../input/validate.ts";
import { readShape, shapeGoals } from "../shapes/shape-goals.ts";
import { buildMap } from "./build-map.ts";
import { addPaths, checkKind, endsOf, readMoving } from "./fixed-paths.ts";
import { checkPlacement } from "./placement.ts";
import { buildRobots } from "./robots.ts";
import type { Scenario } from "./scenario.ts";
import { forGoals, scenarioSchema } from "./schema.ts";
import { refuseUnsupported } from "./unsupported.ts";

/** Reads a YAML or JSON scenario, and the map that it names. Every fault is an `InputError`. */
export function loadScenario(file: string): Scenario {
  return buildScenario(readYaml(file));
}

/** The same for data that is parsed already. Messages name `file`, and a map file is found relative to it. */
export function parseScenario(data: unknown, file = "scenario"): Scenario {
  return buildScenario({ file, data });
}

function buildScenario(source: Source): Scenario {
  refuseUnsupported(source);
  const given = validate(forGoals(scenarioSchema, source), source);
  const { name = parse(source.file).name, objective, roadmap, rounds } = given;
  checkKind(given, source);
  const placed = buildRobots(given, source);
  const map = buildMap(given, source);
  const robots = given.goals ? placed : addPaths(placed, map, given.cornerCut, source);
  const car = robots.findIndex(({ drive }) => drive === "car");
  if (given.goals && car >= 0)
    throw faultAt(source, ["robots", car, "drive"], "a car needs a path, and cannot take any of the goals");
  const goals = !given.goals
    ? endsOf(robots)
    : Array.isArray(given.goals)
      ? given.goals
      : shapeGoals(readShape(given.goals, source), map, robots, source);
  const scenario = { name, map, robots, goals, moving: readMoving(given.moving, source), objective, roadmap, rounds };
  checkPlacement(scenario, source);
  return scenario;
}
