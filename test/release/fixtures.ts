// The files of the first release. Whatever might write to them gets a copy.

import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { freePort } from "../support/mosquitto.ts";
import { workplace } from "../support/workplace.ts";

export const pathOf = (...names: string[]): string => join(fileURLToPath(new URL("v1", import.meta.url)), ...names);
export const textOf = (...names: string[]): string => readFileSync(pathOf(...names), "utf8");
export const dataOf = (...names: string[]) => JSON.parse(textOf(...names));

/** A robot's Storage files by name. */
export const storageOf = (id: string): Record<string, string> =>
  Object.fromEntries(
    readdirSync(pathOf("robots", `storage-${id}`)).map((name) => [name, textOf("robots", `storage-${id}`, name)]),
  );

/** A stored scenario or setting as it should be read: a grid has one number for each cell, and not runs. */
export function withCells(stored) {
  const { map } = stored;
  if (map.kind !== "grid") return stored;
  const blocked = Uint8Array.from(map.blocked.flatMap((run, at) => Array(run).fill(at % 2)));
  return { ...stored, map: { ...map, blocked } };
}

/** Git keeps no permissions, so they are set as the release had them. */
function restore(place, name: string, from: string, files: string[]): string {
  const folder = join(place.folder, ".giveway", name);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  for (const file of files) cpSync(join(from, file), join(folder, file));
  chmodSync(join(folder, "secrets.json"), 0o600);
  return folder;
}

/** The fleet "lab", whose robots the release has built for. */
export function robotsWorkplace() {
  const place = workplace({ "fleet.yaml": textOf("robots", "fleet.yaml") });
  restore(place, "lab", pathOf("robots"), ["secrets.json"]);
  return place;
}

/** Runs today's `giveway station` in the folder that a killed station of the release has left. */
export async function takeOver(moment: string, place = workplace()) {
  place.write("fleet.yaml", textOf("stations", "fleet.yaml"));
  const from = pathOf("stations", moment);
  const folder = restore(place, "lab%2F1", from, readdirSync(from));
  // A station first calls the address in this note, and the port of that day may now be another program's.
  const url = `http://127.0.0.1:${await freePort()}`;
  const leaveNote = () =>
    writeFileSync(join(folder, "station.json"), JSON.stringify({ ...dataOf("stations", moment, "station.json"), url }));
  leaveNote();
  const station = place.start("station", "--mqtt-port", 0, "--http-port", new URL(url).port);
  await station.says(/is running/);
  const headers = { Authorization: `Bearer ${dataOf("stations", moment, "secrets.json").token}` };
  const call = (route: string, body?: object) => {
    const [method, path] = route.split(" ");
    return fetch(url + path, { method, headers, body: body && JSON.stringify(body) });
  };
  return { place, station, call, leaveNote };
}
