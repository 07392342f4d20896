import { closeSync, existsSync, fstatSync, openSync, readSync, statSync } from "node:fs";
import { InputError } from "../errors.ts";
import { decode } from "./decode.ts";

const MEBIBYTE = 2 ** 20;
const CHUNK_BYTES = 2 ** 16;

const CAUSES: Record<string, string> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "no permission to read this file",
};

const filesRead = new Set<string>();

/** Keeps a slip on the command line from replacing a scenario, or a file that it names. */
export function refuseInput(path: string): void {
  const stats = existsSync(path) && statSync(path, { bigint: true });
  if (stats && filesRead.has(`${stats.dev} ${stats.ino}`))
    throw new InputError(`${path}: is one of this command's inputs; write to another file`);
}

/** Counts the bytes as they come, since a pipe does not tell its size. */
export function readBytes(path: string, maxMebibytes: number): Buffer {
  const chunks: Buffer[] = [];
  let total = 0;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
    const stats = fstatSync(descriptor, { bigint: true });
    if (stats.isFile()) filesRead.add(`${stats.dev} ${stats.ino}`);
    const chunk = Buffer.alloc(CHUNK_BYTES);
    while (total <= maxMebibytes * MEBIBYTE) {
      const count = readSync(descriptor, chunk);
      if (count === 0) return Buffer.concat(chunks);
      chunks.push(Buffer.from(chunk.subarray(0, count)));
      total += count;
    }
  } catch (error) {
    const { code = "", message } = error as NodeJS.ErrnoException;
    throw new InputError(`${path}: ${CAUSES[code] ?? `cannot be read (${message})`}`);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
  throw new InputError(`${path}: the file is larger than the limit of ${maxMebibytes} MiB`);
}

export const readText = (path: string, maxMebibytes: number): string => decode(path, readBytes(path, maxMebibytes));
