import { createHash } from "node:crypto";
import type { Seal, UpdatePart } from "../../../planner-core/program.ts";
import { packageVersion } from "../../base/package-root.ts";

/** Small enough for a robot's memory, and for its console's buffer once it is in base64. */
export const PART_BYTES = 1024;

export interface Program {
  text: string;
  seal: Seal;
}

/** In base64, of a text in which each character is one byte. */
export const hashOf = (text: string): string => createHash("sha256").update(text, "latin1").digest("base64");

export function programOf(text: string): Program {
  const hash = hashOf(text);
  const release = packageVersion();
  return {
    text,
    seal: { version: 1, serial: 1, hash, program: Buffer.from(hash, "base64").toString("hex", 0, 6), release },
  };
}

export function updateParts({ text, seal }: Program): UpdatePart[] {
  return Array.from({ length: Math.ceil(text.length / PART_BYTES) }, (_, index) => {
    const [offset, end] = [index * PART_BYTES, (index + 1) * PART_BYTES];
    return { offset, size: text.length, text: text.slice(offset, end), ...(end >= text.length && { seal }) };
  });
}

/** JSON in ASCII, which Espruino reads the same with or without its support for Unicode. */
export const storedJson = (value: object): string =>
  JSON.stringify(value).replace(/[^ -~]/gu, (sign) =>
    [...Buffer.from(sign)].map((byte) => `\\u00${byte.toString(16)}`).join(""),
  );
