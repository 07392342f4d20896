// The note by which commands find a fleet's station, and by which a second station knows to keep out.
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { readJson } from "../../base/input/read-json.ts";
import type { FleetHome } from "../../robots/fleet/fleet.ts";

const addressSchema = z.object({
  version: z.literal(1),
  /** The HTTP API, until the station ends in good order. */
  url: z.url().optional(),
  /** An outside broker, which `giveway stop` can use without the station. It has no login. */
  broker: z.url().optional(),
  /** The embedded one, for `giveway track`. */
  embedded: z.url().optional(),
  ca: z.string().optional(),
});

export type StationAddress = Omit<z.output<typeof addressSchema>, "version">;

const fileOf = (fleet: FleetHome): string => join(fleet.folder, "station.json");

/** A damaged note counts as none, since the next station writes it anew. */
export function readStationAddress(fleet: FleetHome): StationAddress {
  try {
    return (existsSync(fileOf(fleet)) && addressSchema.safeParse(readJson(fileOf(fleet)).data).data) || {};
  } catch (error) {
    if (error instanceof InputError) return {};
    throw error;
  }
}

export function writeStationAddress(fleet: FleetHome, address: StationAddress): void {
  writeFileSync(fileOf(fleet), `${JSON.stringify({ version: 1, ...address })}\n`);
}

const stopFileOf = (fleet: FleetHome): string => join(fleet.folder, "stop-pending");

/** For a stop that no station took. The next one would go on with its mission. */
export function leaveStop(fleet: FleetHome): boolean {
  if (existsSync(fleet.folder)) writeFileSync(stopFileOf(fleet), "");
  return existsSync(fleet.folder);
}

/** Calls `start` with whether a stop has been left, which is forgotten only once that has returned. */
export function takeStop<Result>(fleet: FleetHome, start: (isStopped: boolean) => Result): Result {
  const isStopped = existsSync(stopFileOf(fleet));
  const result = start(isStopped);
  if (isStopped) rmSync(stopFileOf(fleet), { force: true });
  return result;
}
