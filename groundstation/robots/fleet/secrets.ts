import { randomBytes } from "node:crypto";
import { existsSync, mkdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { readJson } from "../../base/input/read-json.ts";
import { topicName } from "../wire.ts";
import type { FleetHome } from "./fleet.ts";

/** Milliseconds. An older lock was left by a command that was killed. */
const LOCK_LASTS = 3000;

export interface Secrets {
  token: string;
  station: string;
  tracker: string;
  /** By id. */
  robots: Map<string, string>;
}

export const usernames = {
  robot: (fleet: string, id: string): string => `robot@${topicName(fleet)}@${topicName(id)}`,
  station: (fleet: string): string => `station@${topicName(fleet)}`,
  tracker: (fleet: string): string => `tracker@${topicName(fleet)}`,
};

const secret = z.string().regex(/^[!-~]{8,200}$/);
const storedSchema = z.object({
  version: z.literal(1),
  token: secret,
  station: secret,
  tracker: secret,
  robots: z.array(z.object({ id: z.string(), password: secret })),
});

const invent = (): string => randomBytes(16).toString("hex");
const fileOf = ({ folder }: FleetHome): string => join(folder, "secrets.json");

export function openFolder({ folder }: FleetHome): void {
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const ignore = join(dirname(folder), ".gitignore");
    if (!existsSync(ignore)) writeFileSync(ignore, "*\n");
  } catch (error) {
    throw new InputError(
      `${folder}: cannot be made, for the fleet's secrets: ${(error as NodeJS.ErrnoException).code}`,
    );
  }
}

/** They are made on first use. */
export function readSecrets(fleet: FleetHome): Secrets {
  return existsSync(fileOf(fleet)) ? read(fileOf(fleet)) : change(fleet, () => {});
}

/** It is made on first use, and then kept. */
export function robotPassword(fleet: FleetHome, id: string): string {
  const add = ({ robots }: Secrets): unknown => robots.has(id) || robots.set(id, invent());
  return readSecrets(fleet).robots.get(id) ?? (change(fleet, add).robots.get(id) as string);
}

function read(file: string): Secrets {
  const { data: stored, error } = storedSchema.safeParse(readJson(file).data);
  if (error) throw new InputError(`${file}: ${error.issues[0].path.join(".")}: not as this Giveway writes it`);
  const { token, station, tracker, robots } = stored;
  return { token, station, tracker, robots: new Map(robots.map(({ id, password }) => [id, password])) };
}

/** Under a lock, as two commands may flash two robots at once. */
function change(fleet: FleetHome, edit: (secrets: Secrets) => unknown): Secrets {
  const file = fileOf(fleet);
  const lock = `${file}.lock`;
  openFolder(fleet);
  takeLock(lock);
  try {
    const secrets = existsSync(file)
      ? read(file)
      : { token: invent(), station: invent(), tracker: invent(), robots: new Map() };
    edit(secrets);
    const robots = [...secrets.robots].map(([id, password]) => ({ id, password }));
    writeFileSync(`${file}.part`, `${JSON.stringify({ version: 1, ...secrets, robots }, null, 2)}\n`, {
      mode: 0o600,
      flush: true,
    });
    renameSync(`${file}.part`, file);
    return secrets;
  } finally {
    rmSync(lock, { force: true });
  }
}

function takeLock(lock: string): void {
  for (const end = Date.now() + 3 * LOCK_LASTS; ; ) {
    try {
      writeFileSync(lock, "", { flag: "wx" });
      return;
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code !== "EEXIST" || Date.now() > end) throw new InputError(`${lock}: cannot be written: ${code}`);
    }
    const age = Date.now() - (statSync(lock, { throwIfNoEntry: false })?.mtimeMs ?? Infinity);
    if (age > LOCK_LASTS) rmSync(lock, { force: true });
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 10);
  }
}
