import { closeSync, existsSync, fsyncSync, openSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readJson } from "../../base/input/read-json.ts";
import type { Source } from "../../base/input/source.ts";

/** Where a journal keeps its JSON files. */
export interface FileStore {
  pathOf(name: string): string;
  has(name: string): boolean;
  read(name: string): Source;
  /** Whole or not at all, even if the power fails. */
  write(name: string, text: string): void;
  removeIf(isOld: (name: string) => boolean): void;
}

export function diskStore(folder: string): FileStore {
  const pathOf = (name: string): string => join(folder, name);
  return {
    pathOf,
    has: (name) => existsSync(pathOf(name)),
    read: (name) => readJson(pathOf(name)),
    write: (name, text) => {
      const descriptor = openSync(pathOf(`${name}.part`), "w");
      try {
        writeFileSync(descriptor, text);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(pathOf(`${name}.part`), pathOf(name));
    },
    removeIf: (isOld) => {
      for (const name of readdirSync(folder).filter(isOld)) rmSync(pathOf(name));
    },
  };
}

/** For a simulated station. */
export function memoryStore(): FileStore {
  const files = new Map<string, string>();
  return {
    pathOf: (name) => name,
    has: (name) => files.has(name),
    read: (file) => ({ file, data: JSON.parse(files.get(file) ?? "null") }),
    write: (name, text) => void files.set(name, text),
    removeIf: (isOld) => {
      for (const name of [...files.keys()].filter(isOld)) files.delete(name);
    },
  };
}
