import { writeFileSync } from "node:fs";
import { scenarioJsonSchema } from "../groundstation/model/scenario/json-schema.ts";

writeFileSync(new URL("../scenario.schema.json", import.meta.url), JSON.stringify(scenarioJsonSchema()));
