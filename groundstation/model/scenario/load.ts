import { parse } from "node:path";
import { InputError } from "../../base/errors.ts";
import { faultAt, type Source, valueAt } from "../../base/input/source.ts";
import { validate } from "../../base/input/validate.ts";
import type { WorldMap } from "../maps/map.ts";
import { buildMap } from "./build-map.ts";
import { refuseUnsupported } from "./dimensions.ts";
import { addPaths, checkKind, endsOf, hasPaths, readMoving } from "./fixed-paths.ts";
import { bindFormation } from "./formation.ts";
import { type AgentOptions, readInstance, readScen, readXml } from "./instances.ts";
import { bindGoals } from "./own-goals.ts";
import { checkPlacement } from "./placement.ts";
import { readMission } from "./read.ts";
import { buildRobots } from "./robots.ts";
import type { Scenario } from "./scenario.ts";
import { forGoals, scenarioSchema } from "./schema.ts";
import { readShape, shapeGoals } from "./shape-goals.ts";
import { withTables } from "./tables.ts";

/** Reads a YAML or JSON scenario, or another planner's file, and the files that it names. Every fault is an `InputError`. */
export function loadScenario(file: string, options: AgentOptions = {}, source = readMission(file)): Scenario {
  if (source && valueAt(source.data, ["agents"]) === undefined) {
    if (options.robots === undefined && !options.anyGoal) return buildScenario(source);
    throw new InputError(
      `${options.anyGoal ? "--any-goal" : "--robots"}: needs another planner's file, and ${file} is a scenario`,
    );
  }
  const translation = source
    ? readInstance(source, options)
    : (/\.xml$/i.test(file) ? readXml : readScen)(file, options);
  return buildScenario(translation.source, translation.map);
}

/** The same for data that is parsed already. Messages name `file`, and other files are found relative to it. */
export const parseScenario = (data: unknown, file = "scenario"): Scenario => buildScenario(withTables({ file, data }));

function buildScenario(source: Source, readMap?: WorldMap): Scenario {
  refuseUnsupported(source);
  const given = validate(forGoals(scenarioSchema, source), source);
  const { name = parse(source.file).name, objective, roadmap, rounds } = given;
  checkKind(given, source);
  const placed = buildRobots(given, source);
  const map = readMap ?? buildMap(given, source);
  const shared =
    !given.goals || Array.isArray(given.goals)
      ? (given.goals ?? [])
      : shapeGoals(readShape(given.goals, source), map, placed, source);
  const onPaths = hasPaths(given) && addPaths(placed, map, given.cornerCut, source);
  const { robots, goals } = onPaths
    ? { robots: onPaths, goals: endsOf(onPaths) }
    : bindGoals(placed, given.robots, shared, source);
  const car = robots.findIndex(({ drive, parked }) => drive === "car" && !parked);
  if (!onPaths && car >= 0)
    throw faultAt(source, ["robots", car, "drive"], "a car needs a path, and cannot take any of the goals");
  const scenario = { name, map, robots, goals, moving: readMoving(given.moving, source), objective, roadmap, rounds };
  checkPlacement(scenario, source);
  return given.formation ? { ...scenario, ...bindFormation(given.formation, map, robots, source) } : scenario;
}
