// Binary strings, in which the firmware keeps bytes.
import fc from "fast-check";

export { bytesOf, textOf } from "../../groundstation/robots/espruino/binary.ts";

export const fromHex = (hex: string): string => Buffer.from(hex, "hex").toString("latin1");

export const fromCodes = (codes: ArrayLike<number>): string => Buffer.from(codes as number[]).toString("latin1");

export const anyBytes = (maxLength: number) => fc.uint8Array({ maxLength, size: "max" }).map(fromCodes);

/** Every byte value in turn. */
export const pattern = (length: number): string => fromCodes(Array.from({ length }, (_, index) => index & 255));

/** Texts of the given kind with one byte changed. */
export const damaged = (texts: fc.Arbitrary<string>) =>
  fc.tuple(texts, fc.nat(), fc.nat(255)).map(([text, place, byte]) => {
    const at = place % text.length;
    return text.slice(0, at) + String.fromCharCode(byte) + text.slice(at + 1);
  });
