import { types } from "node:util";
import { costs } from "./costs.ts";
import type { CompiledBundle } from "./program.ts";

export function textOf(bytes: Uint8Array): string {
  const buffer = Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return buffer.toString("latin1");
}

export function bytesOf(text: string): Uint8Array {
  return Buffer.from(text, "latin1");
}

/** Espruino's `E`. Its conversions copy here, where the real ones may share memory between a string and an array. */
export function binaryTools({ realm, charge }: CompiledBundle): object {
  // Looking up a context's global is slow.
  const { Uint8Array: Bytes, ArrayBuffer: Memory } = realm;
  const toBytes = (text: string): Uint8Array => {
    const bytes = new Bytes(new Memory(text.length));
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    return bytes;
  };
  const toText = (...values: unknown[]): string => {
    const text = flatten(values);
    charge(costs.byteCopied * text.length);
    return text;
  };
  return {
    toString: toText,
    toFlatString: toText,
    toUint8Array: (...values: unknown[]) => toBytes(toText(values)),
    toArrayBuffer: (text: unknown) => (typeof text === "string" ? toBytes(text).buffer : undefined),
    clip: (value: number, low: number, high: number) => Math.min(Math.max(value, low), high),
    sum: (values: ArrayLike<number>) => {
      charge(costs.elementRead * values.length);
      let sum = 0;
      for (let index = 0; index < values.length; index++) sum += values[index];
      return sum;
    },
  };
}

/** Every number gives one byte, even an element of a Float32Array: only its `buffer` gives its memory. */
export function flatten(value: unknown): string {
  if (typeof value === "string") return value;
  if (typeof value === "number" || typeof value === "boolean") return String.fromCharCode(Number(value) & 0xff);
  if (Array.isArray(value)) return value.length === 1 ? flatten(value[0]) : value.map(flatten).join("");
  if (types.isArrayBuffer(value)) return textOf(new Uint8Array(value));
  if (types.isUint8Array(value)) return textOf(value);
  if (types.isTypedArray(value)) return Array.from<unknown, string>(value, flatten).join("");
  const { data, count } = Object(value);
  if (data === undefined || typeof count !== "number")
    throw new TypeError(`Expecting Number or iterable, got ${value}`);
  return flatten(data).repeat(count);
}
