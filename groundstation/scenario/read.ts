import { spellingsOf } from "../input/keys.ts";
import { readYaml } from "../input/read-yaml.ts";
import type { Source } from "../input/source.ts";
import { shapeSchema } from "../shapes/shape-goals.ts";
import { flightSchema } from "./flights.ts";
import { instanceSchema } from "./instances.ts";
import { STEP_FORMS } from "./path.ts";
import { scenarioSchema } from "./schema.ts";
import { withTables } from "./tables.ts";

/** The keys that only a mission for the station has. */
const OF_A_REQUEST = ["replace", "without", "exact"];

/** Any YAML or JSON file that holds a mission, with its tables read in. */
export const readMissionFile = (file: string): Source =>
  withTables(
    readYaml(
      file,
      spellingsOf([scenarioSchema, flightSchema, instanceSchema, shapeSchema, ...STEP_FORMS], OF_A_REQUEST),
    ),
  );

/** Undefined for another planner's file that is neither. */
export const readMission = (file: string): Source | undefined =>
  /\.(scen|xml)$/i.test(file) ? undefined : readMissionFile(file);
