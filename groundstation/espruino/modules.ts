import { createHash } from "node:crypto";
import { bytesOf, flatten } from "./binary.ts";
import { costs } from "./costs.ts";
import type { Network } from "./network.ts";
import type { Program } from "./program.ts";

/** Espruino's `require`, with as much of each module as a robot without a radio needs. */
export function makeRequire(
  program: Program,
  files: Record<string, string>,
  network: Network,
): (name: string) => object {
  const modules = new Map<string, object>([
    ["net", { connect: network.connect }],
    ["Storage", storageModule(program, files)],
    ["crypto", cryptoModule(program)],
  ]);
  return (name) => {
    const module = modules.get(name);
    if (!module) throw new program.realm.Error(`Module "${name}" not found`);
    return module;
  };
}

function storageModule({ realm }: Program, files: Record<string, string>): object {
  const read = (name: string, offset = 0, length = 0): string | undefined =>
    Object.hasOwn(files, name) && files[name]
      ? files[name].slice(offset, length ? offset + length : undefined)
      : undefined;
  const readJSON = (name: string, forgiving?: boolean): unknown => {
    const text = read(name);
    try {
      return text === undefined ? undefined : realm.JSON.parse(text);
    } catch (error) {
      if (forgiving) return undefined;
      throw error;
    }
  };
  return { read, readJSON };
}

function cryptoModule({ realm, charge }: Program): object {
  return {
    SHA256(message: unknown): ArrayBuffer {
      const bytes = bytesOf(flatten(message));
      charge(costs.elementRead * bytes.length);
      return new realm.Uint8Array(createHash("sha256").update(bytes).digest()).buffer;
    },
  };
}
