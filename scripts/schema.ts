import { writeFileSync } from "node:fs";
import { scenarioJsonSchema } from "../groundstation/scenario/json-schema.ts";

writeFileSync(new URL("../scenario.schema.json", import.meta.url), JSON.stringify(scenarioJsonSchema()));
