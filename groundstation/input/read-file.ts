import { closeSync, openSync, readSync } from "node:fs";
import { InputError } from "../errors.ts";

const MEBIBYTE = 2 ** 20;
const CHUNK_BYTES = 2 ** 16;

const CAUSES: Record<string, string> = {
  ENOENT: "no such file",
  ENOTDIR: "no such file",
  EISDIR: "this is a folder, not a file",
  EACCES: "no permission to read this file",
};

/** Counts the bytes as they come, since a pipe does not tell its size. */
export function readBytes(path: string, maxMebibytes: number): Buffer {
  const chunks: Buffer[] = [];
  let total = 0;
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, "r");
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

/** UTF-8, or UTF-16 with a byte-order mark. The result has no mark, and its lines end in "\n". */
export function readText(path: string, maxMebibytes: number): string {
  const bytes = readBytes(path, maxMebibytes);
  const mark = bytes.toString("hex", 0, 2);
  const encoding = mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8";
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, "\n");
  // The decoder puts U+FFFD for bytes that it cannot read. NUL means a binary file, or UTF-16 without its mark.
  const unreadable = text.search(/[\0\ufffd]/);
  if (unreadable >= 0) {
    const line = text.slice(0, unreadable).split("\n").length;
    throw new InputError(`${path}:${line}: this is not readable text; save the file as UTF-8`);
  }
  return text;
}
