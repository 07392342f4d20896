import { readYaml } from "../input/read-yaml.ts";
import type { Source } from "../input/source.ts";
import { validate } from "../input/validate.ts";
import { buildMap } from "./build-map.ts";
import { checkPlacement } from "./placement.ts";
import { buildRobots } from "./robots.ts";
import type { Scenario } from "./scenario.ts";
import { scenarioSchema } from "./schema.ts";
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
  const given = validate(scenarioSchema, source);
  const { goals, objective, roadmap, rounds } = given;
  const robots = buildRobots(given, source);
  const scenario = { map: buildMap(given, source), robots, goals, objective, roadmap, rounds };
  checkPlacement(scenario, source);
  return scenario;
}
