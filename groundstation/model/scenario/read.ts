import { basename } from "node:path";
import { InputError } from "../../base/errors.ts";
import { spellingsOf } from "../../base/input/keys.ts";
import { readYaml } from "../../base/input/read-yaml.ts";
import { type Source, valueAt } from "../../base/input/source.ts";
import { flightSchema } from "./flights.ts";
import { instanceSchema } from "./instances.ts";
import { STEP_FORMS } from "./path.ts";
import { scenarioSchema } from "./schema.ts";
import { shapeSchema } from "./shape-goals.ts";
import { withTables } from "./tables.ts";

/** The keys that only a mission for the station has. */
const OF_A_REQUEST = ["replace", "without", "exact"];

/** Any YAML or JSON file that holds a mission, with its tables read in. */
export function readMissionFile(file: string, robots?: { real: boolean }): Source {
  if (/\.[ct]sv$/i.test(file))
    throw new InputError(`${file}: a table is named in a scenario, as in "goals: ${basename(file)}"`);
  const source = readYaml(
    file,
    spellingsOf([scenarioSchema, flightSchema, instanceSchema, shapeSchema, ...STEP_FORMS], OF_A_REQUEST),
  );
  if (/^giveway-.*plan$/.test(String(valueAt(source.data, ["format"]))))
    throw new InputError(`${file}: is a saved plan, for giveway check or giveway replay`);
  return withTables(source, robots);
}

/** Undefined for another planner's file that is neither. */
export const readMission = (file: string): Source | undefined =>
  /\.(scen|xml)$/i.test(file) ? undefined : readMissionFile(file);
