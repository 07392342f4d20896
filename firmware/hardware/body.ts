import type { BodySettings } from "../../planner-core/body.ts";

export function readBody(): BodySettings {
  const body = require("Storage").readJSON("body.json", true) as BodySettings | undefined;
  if (!body || body.version !== 1) throw new Error("Storage has no body.json of version 1");
  return body;
}
