import { InputError } from "../errors.ts";
import { readText } from "./read-file.ts";
import type { Source } from "./source.ts";

const MAX_MEBIBYTES = 256;

/** For files that Giveway wrote itself, which may be far larger than what people write. */
export function readJson(file: string): Source {
  const text = readText(file, MAX_MEBIBYTES);
  try {
    return { file, data: JSON.parse(text) };
  } catch (error) {
    const [, position] = /at position (\d+)/.exec((error as Error).message) ?? [];
    const line = position && `:${text.slice(0, Number(position)).split("\n").length}`;
    throw new InputError(`${file}${line ?? ""}: not valid JSON`);
  }
}
