import { createHash } from "node:crypto";
import { bytesOf, flatten } from "./binary.ts";
import { costs } from "./costs.ts";
import type { NetModule } from "./net-module.ts";
import type { CompiledBundle } from "./program.ts";

const LONGEST_FILE_NAME = 28;
const ERASED = "\xff";

/** Espruino's `require`, with as much of each module as a robot needs. `others` are those that only some builds have. */
export function makeRequire(
  program: CompiledBundle,
  files: Record<string, string>,
  network: NetModule,
  others: Record<string, object>,
): (name: string) => object {
  const modules = new Map<string, object>([
    ["net", { connect: network.connect }],
    ["Storage", storageModule(program, files)],
    ["crypto", cryptoModule(program)],
    ...Object.entries(others),
  ]);
  return (name) => {
    const module = modules.get(name);
    if (!module) throw new program.realm.Error(`Module "${name}" not found`);
    return module;
  };
}

function storageModule({ realm }: CompiledBundle, files: Record<string, string>): object {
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
  const write = (name: string, data: unknown, offset = 0, size = 0): boolean => {
    if (name.length > LONGEST_FILE_NAME) throw new realm.Error("Filename too long");
    const text =
      typeof data === "object" && !Array.isArray(data) && !ArrayBuffer.isView(data)
        ? JSON.stringify(data)
        : flatten(data);
    if (offset === 0 && !(size || text)) throw new realm.Error("Can't create zero length file");
    const old = offset === 0 ? ERASED.repeat(size || text.length) : read(name);
    if (old === undefined) throw new realm.Error("Unable to find or create file");
    if (offset + text.length > old.length) throw new realm.Error("Too much data for file size");
    // Flash memory can be written only once between erasures.
    const replaced = old.slice(offset, offset + text.length);
    if (replaced !== text && replaced !== ERASED.repeat(text.length)) throw new realm.Error("File already written");
    files[name] = old.slice(0, offset) + text + old.slice(offset + text.length);
    return true;
  };
  const writeJSON = (name: string, value: unknown): boolean => write(name, JSON.stringify(value));
  const erase = (name: string): void => void delete files[name];
  // Flash that never fills up.
  const getStats = (): object => ({ freeBytes: 800_000, trashBytes: 0 });
  return { read, readJSON, write, writeJSON, erase, getStats };
}

function cryptoModule({ realm, charge }: CompiledBundle): object {
  return {
    SHA256(message: unknown): ArrayBuffer {
      const bytes = bytesOf(flatten(message));
      charge(costs.elementRead * bytes.length);
      return new realm.Uint8Array(createHash("sha256").update(bytes).digest()).buffer;
    },
  };
}
