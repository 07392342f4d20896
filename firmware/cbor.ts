// The part of CBOR (RFC 8949) that the protocol uses, on binary strings: numbers, text, arrays, maps with text keys,
// booleans, null, and little-endian float arrays (RFC 8746). Text stays as its UTF-8 bytes.

export type Value = number | string | boolean | null | Float32Array | Float64Array | Value[] | { [key: string]: Value };

const enum Major {
  Unsigned,
  Negative,
  Bytes,
  Text,
  Array,
  Map,
  Tag,
  Simple,
}

export const enum Tag {
  Float32Array = 85,
  Float64Array = 86,
}

/** The stack is small. */
const MAX_DEPTH = 4;

const bytesOf = E.toString;
const bufferOf = E.toArrayBuffer;

/** In one piece it is smaller and quicker to index, if there is room for that. */
const flatBufferOf = (text: string): ArrayBuffer => bufferOf(E.toFlatString(text) || text);

const head = (major: Major, count: number): string =>
  count < 24
    ? bytesOf(major * 32 + count)
    : count < 256
      ? bytesOf(major * 32 + 24, count)
      : bytesOf(major * 32 + 25, count >> 8, count & 255);

/** What comes before the bytes of a float array. */
export const floatsHead = (tag: Tag, size: number): string => head(Major.Tag, tag) + head(Major.Bytes, size);

/** Text and arrays may have up to 65,535 bytes or items. A typed array must span its whole buffer. */
export function encode(value: Value): string {
  if (typeof value === "string") return head(Major.Text, value.length) + value;
  if (typeof value === "number") {
    if (value === (value & 65535)) return head(Major.Unsigned, value);
    const float = new DataView(new ArrayBuffer(8));
    float.setFloat64(0, value);
    return bytesOf(0xfb, float.buffer);
  }
  if (Array.isArray(value)) return head(Major.Array, value.length) + value.map(encode).join("");
  if (value instanceof Float32Array || value instanceof Float64Array) {
    const tag = value instanceof Float32Array ? Tag.Float32Array : Tag.Float64Array;
    return floatsHead(tag, value.byteLength) + bytesOf(value.buffer);
  }
  if (value === null || typeof value === "boolean") return bytesOf(value === null ? 0xf6 : value ? 0xf5 : 0xf4);
  const keys = Object.keys(value);
  let text = head(Major.Map, keys.length);
  for (const key of keys) text += head(Major.Text, key.length) + key + encode(value[key]);
  return text;
}

/** Gives `undefined` for anything that is not exactly one whole item of the subset. */
export function decode(text: string): Value | undefined {
  const buffer = bufferOf(text);
  const bytes = new Uint8Array(buffer);
  const size = text.length;
  let at = 0;

  // On bad input it moves `at` past the end, which ends every loop.
  const fail = (): null => {
    at = size + 1;
    return null;
  };

  const simple = (info: number): Value => {
    if (info > 19 && info < 23) return info === 22 ? null : info === 21;
    const from = at;
    at += info === 27 ? 8 : info === 26 ? 4 : info === 25 ? 2 : size;
    if (at > size) return fail();
    if (info === 27) return new DataView(buffer).getFloat64(from);
    if (info === 26) return new DataView(buffer).getFloat32(from);
    const exponent = (bytes[from] >> 2) & 31;
    const fraction = (bytes[from] & 3) * 256 + bytes[from + 1];
    // Espruino's `Math.pow` is inexact even for powers of two.
    const magnitude = exponent ? ((fraction + 1024) / 33554432) * (1 << exponent) : fraction / 16777216;
    return (bytes[from] > 127 ? -1 : 1) * (exponent < 31 ? magnitude : fraction ? NaN : Infinity);
  };

  const floats = (tag: number): Value => {
    const data = bytes[at] >> 5 === Major.Bytes ? (item(0) as string) : fail();
    if (at > size || data === null) return fail();
    const buffer = flatBufferOf(data);
    if (tag === Tag.Float32Array && data.length % 4 === 0) return new Float32Array(buffer);
    return tag === Tag.Float64Array && data.length % 8 === 0 ? new Float64Array(buffer) : fail();
  };

  const container = (major: Major, count: number, depth: number): Value => {
    if (depth > MAX_DEPTH || count > size - at) return fail();
    if (major === Major.Array) {
      const list: Value[] = [];
      while (list.length < count && at <= size) list.push(item(depth));
      return list;
    }
    const map: { [key: string]: Value } = {};
    for (let left = count; left && at <= size; left--) {
      const key = item(depth);
      // Espruino takes that name with a NUL after it for the prototype too.
      if (typeof key !== "string" || key.startsWith("__proto__")) return fail();
      map[key] = item(depth);
    }
    return map;
  };

  const item = (depth: number): Value => {
    if (at >= size) return fail();
    const major = bytes[at] >> 5;
    let count = bytes[at++] & 31;
    if (major === Major.Simple) return simple(count);
    if (count > 23) {
      const end = at + (count > 27 ? size : 1 << (count - 24));
      if (end > size) return fail();
      for (count = 0; at < end; ) count = count * 256 + bytes[at++];
    }
    if (major < Major.Bytes) return major ? -1 - count : count;
    if (major === Major.Tag) return floats(count);
    if (major > Major.Text) return container(major, count, depth + 1);
    at += count;
    return at > size ? fail() : text.substr(at - count, count);
  };

  const value = item(0);
  return at === size ? value : undefined;
}

/**
 * Reads a message that is one Float32Array in its shortest encoding, at a fraction of the cost of `decode`.
 * A flat array is quick to index, but making room for one may stop the interpreter for long.
 */
export function decodeFloat32s(text: string, isFlat?: boolean): Float32Array | undefined {
  const size = text.length;
  const skip = size < 27 ? 3 : size < 260 ? 4 : 5;
  const fits = size >= skip && (size - skip) % 4 === 0 && text.startsWith(floatsHead(Tag.Float32Array, size - skip));
  return fits ? new Float32Array((isFlat ? flatBufferOf : bufferOf)(text.substr(skip))) : undefined;
}

/** Reads the messages that are one Float64Array of this length. Those that come many times a second need no more parsing. */
export function floatsReader(count: number): (text: string) => Float64Array | false {
  const prefix = floatsHead(Tag.Float64Array, count * 8);
  const skip = prefix.length;
  const size = skip + count * 8;
  const Floats = Float64Array;
  const toBuffer = bufferOf;
  return (text) => text.length === size && text.startsWith(prefix) && new Floats(toBuffer(text.substr(skip)));
}
