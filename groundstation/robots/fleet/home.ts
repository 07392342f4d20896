import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { readText } from "../../base/input/read-file.ts";
import { readYaml } from "../../base/input/read-yaml.ts";
import { faultAt, type KeyPath, type Source, valueAt } from "../../base/input/source.ts";
import { idFault } from "../../model/scenario/id.ts";
import type { FleetHome } from "./fleet.ts";
import { FLEET_KEYS } from "./schema.ts";

const DEFAULT_FILE = "fleet.yaml";
const DEFAULT_NAME = "fleet";

export const fleetFileOf = (given?: string): string | undefined =>
  given ?? (existsSync(DEFAULT_FILE) ? DEFAULT_FILE : undefined);

export const readFleetFile = (file: string): Source => readYaml(file, FLEET_KEYS, /password/i);

/** A scalar as it was typed, so that a name or password such as 00123 stays whole. Undefined for anything else. */
export function textAt(source: Source, path: KeyPath): string | undefined {
  const value = valueAt(source.data, path);
  if (typeof value === "string") return value;
  return typeof value === "number" || typeof value === "boolean"
    ? (source.spellingOf?.(path) ?? String(value))
    : undefined;
}

export function homeOf(source?: Source): FleetHome {
  const name = (source && textAt(source, ["name"])) ?? DEFAULT_NAME;
  const fault = idFault(name);
  if (source && fault) throw faultAt(source, ["name"], fault);
  const safe = encodeURIComponent(name).replace(/[.*]/g, (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`);
  return { file: source?.file, name, folder: join(dirname(source?.file ?? "."), ".giveway", safe) };
}

/** Needs only the file's name line, so that a slip elsewhere in it cannot hold up an emergency stop. */
export function findFleet(given?: string): FleetHome {
  const file = fleetFileOf(given);
  if (file === undefined) return homeOf();
  try {
    return homeOf(readFleetFile(file));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [, name] = /^name:\s*["']?(.*?)["']?\s*(?:\s#.*)?$/im.exec(readText(file, 8)) ?? [];
    const home = homeOf({ file, data: { name } });
    if (!existsSync(home.folder)) throw error;
    return home;
  }
}
