import { InputError } from "../errors.ts";
import { findFile } from "./find-file.ts";

/** The keys and list positions that lead to a value. */
export type KeyPath = readonly PropertyKey[];

/** Parsed data, and as much as is known of where it was written. */
export interface Source {
  file: string;
  data: unknown;
  /** The line of the value, or of the nearest thing around it if it is missing. */
  lineOf?(path: KeyPath): number | undefined;
  /** The file and line of a value that was taken from another file. */
  originOf?(path: KeyPath): string | undefined;
  /** A scalar as it was typed: "007" where the data has 7. */
  spellingOf?(path: KeyPath): string | undefined;
}

const MAX_SHOWN_CHARACTERS = 70;

/** Reads like `lab.yaml:9: robots[2].radius (id "r3"): must be at least 0.001, not 0`. */
export function faultAt(source: Source, path: KeyPath, cause: string): InputError {
  const line = source.lineOf?.(path);
  const place = source.originOf?.(path) ?? (line === undefined ? source.file : `${source.file}:${line}`);
  if (path.length === 0) return new InputError(`${place}: ${cause}`);
  return new InputError(`${place}: ${showPath(path)}${showOwner(source, path)}: ${cause}`);
}

/** Reads a file that the source names at `path`, so that a fault in it also tells who asked for it. */
export function readNamedAt<Result>(source: Source, path: KeyPath, read: (file: string) => Result): Result {
  const name = String(valueAt(source.data, path));
  try {
    return read(findFile(name, source.file));
  } catch (error) {
    throw error instanceof InputError ? faultAt(source, path, error.message) : error;
  }
}

export function valueAt(data: unknown, path: KeyPath): unknown {
  return path.reduce((value: unknown, key) => (value as Record<PropertyKey, unknown> | undefined)?.[key], data);
}

/** A user's value in a message: short, and on one line. */
export function show(value: unknown): string {
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (value === null || value === undefined) return "empty";
  if (typeof value === "object") return "a set of keys";
  if (typeof value !== "string") return String(value);
  return JSON.stringify(value.length > MAX_SHOWN_CHARACTERS ? `${value.slice(0, MAX_SHOWN_CHARACTERS)}...` : value);
}

export function showPath(path: KeyPath): string {
  const steps = path.map((key) => {
    if (typeof key === "number") return `[${key}]`;
    return /^[\w-]{1,40}$/.test(String(key)) ? `.${String(key)}` : `.${show(key)}`;
  });
  return steps.join("").replace(/^\./, "");
}

/** People know a list's entry by its id, if it has one, and not by its position. */
function showOwner(source: Source, path: KeyPath): string {
  const idPath = [...path.slice(0, 2), "id"];
  const id = valueAt(source.data, idPath);
  if (typeof id !== "string" && typeof id !== "number") return "";
  return ` (id ${show(source.spellingOf?.(idPath) ?? String(id))})`;
}
