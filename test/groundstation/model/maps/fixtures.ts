import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, sep } from "node:path";
import { afterAll, expect } from "vitest";
import { InputError } from "../../../../groundstation/base/errors.ts";
import type { WorldMap } from "../../../../groundstation/model/maps/map.ts";

export const folder = mkdtempSync(join(tmpdir(), "giveway-"));
afterAll(() => rmSync(folder, { recursive: true }));

/** Writes a file in the scratch folder, and returns its path. */
export function write(name: string, content: string | Uint8Array): string {
  const path = join(folder, name);
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, content);
  return path;
}

/** The message of the `InputError` that `read` must throw, with paths counted from the scratch folder. */
export function faultOf(read: () => unknown): string {
  try {
    read();
  } catch (error) {
    expect(error).toBeInstanceOf(InputError);
    return (error as InputError).message.replaceAll(folder + sep, "");
  }
  throw new Error("The input was accepted");
}

/** The result, or undefined after an `InputError`. Any other exception fails the test. */
export function unlessRefused<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** One string for each row of a grid, from row 0 up, with "#" for a wall. */
export function draw(map: WorldMap): string[] {
  if (map.kind !== "grid") throw new Error("Not a grid");
  const letters = Array.from(map.blocked, (blocked) => (blocked ? "#" : ".")).join("");
  return Array.from({ length: map.rows }, (_, row) => letters.slice(row * map.columns, (row + 1) * map.columns));
}

/** A ROS map with the usual thresholds. Returns the YAML file's path. */
export function writeRosMap(image: string | Uint8Array, keys: Record<string, unknown> = {}): string {
  write("image", image);
  const usual = { image: "image", resolution: 0.5, origin: [0, 0, 0], negate: 0 };
  const entries = Object.entries({ ...usual, occupied_thresh: 0.65, free_thresh: 0.196, ...keys });
  const lines = entries.filter(([, value]) => value !== undefined).map(([key, v]) => `${key}: ${JSON.stringify(v)}`);
  return write("ros.yaml", lines.join("\n"));
}
