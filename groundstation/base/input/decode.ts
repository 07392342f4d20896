// From the bytes of a text file to its text, however it was saved.
import { InputError, warn } from "../errors.ts";

/** What Windows saves in western Europe and the Americas. */
const USUAL_CODE_PAGE = "windows-1252";

/** The result has no byte-order mark, and its lines end in "\n". */
export function decode(path: string, bytes: Buffer): string {
  // Unless it streams, Node 20 takes Windows-1252 for Latin-1.
  const read = (encoding: string, fatal: boolean): string => {
    const decoder = new TextDecoder(encoding, { fatal });
    return (decoder.decode(bytes, { stream: encoding !== "utf-8" }) + decoder.decode()).replace(/\r\n?/g, "\n");
  };
  const lineOf = (text: string, sign: RegExp): number => text.slice(0, text.search(sign)).split("\n").length;
  const marked = markedEncoding(bytes);
  let text: string;
  try {
    text = read(marked ?? "utf-8", true);
  } catch {
    const line = lineOf(read(marked ?? "utf-8", false), /\ufffd/);
    if (marked) throw new InputError(`${path}:${line}: this is not readable text; save the file as UTF-8`);
    text = read(codePage(), false);
    if (!process.env.GIVEWAY_ENCODING && !text.includes("\0"))
      warn(
        `${path}:${line}: not UTF-8, so it is read as ${USUAL_CODE_PAGE}; if that is wrong, save it as UTF-8 or set GIVEWAY_ENCODING`,
      );
  }
  if (text.includes("\0"))
    throw new InputError(`${path}:${lineOf(text, /\0/)}: this is not readable text; save the file as UTF-8`);
  // DOS ends a file with Ctrl-Z.
  return text.endsWith("\x1a") ? text.slice(0, -1) : text;
}

/** By its byte-order mark; or UTF-16 by the zero halves of its first two letters. */
function markedEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (/^(fffe|..00..00)/.test(start)) return "utf-16le";
  if (/^(feff|00..00..)/.test(start)) return "utf-16be";
  return start.startsWith("efbbbf") ? "utf-8" : undefined;
}

function codePage(): string {
  const name = process.env.GIVEWAY_ENCODING || USUAL_CODE_PAGE;
  try {
    return new TextDecoder(name).encoding;
  } catch {
    throw new InputError(
      `GIVEWAY_ENCODING: "${name}" is no encoding; it may be windows-1250 or shift_jis, for example`,
    );
  }
}
