import "./node-globals.ts";
import { Encoder } from "cbor-x";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { decode, decodeFloat32s, encode, floatsReader } from "../../firmware/cbor.ts";
import { hasEspruino } from "../support/espruino.ts";
import { anyBytes, bytesOf, damaged, fromCodes, fromHex, pattern, textOf } from "./bytes.ts";
import { runBatch } from "./run-batch.ts";

const encoders = {
  "16-bit map lengths": new Encoder({ useRecords: false }),
  variableMapSize: new Encoder({ useRecords: false, variableMapSize: true }),
};
const theirEncode = (value, encoder = encoders.variableMapSize) => textOf(encoder.encode(value));
const theirDecode = (text) => encoders.variableMapSize.decode(bytesOf(text));

// Both encoders write -0 as the integer 0.
const numbers = fc.oneof(fc.nat(70_000), fc.integer(), fc.double()).map((number) => number + 0);
const leaves = fc.oneof(
  numbers,
  fc.string({ maxLength: 30, size: "max" }),
  fc.constantFrom(true, false, null),
  fc.float32Array({ maxLength: 8 }),
  fc.float64Array({ maxLength: 8 }),
);
const keys = fc.string().filter((key) => !/^(__proto__|constructor|toJSON)/.test(key));
const nested = (depth) => {
  if (depth === 0) return leaves;
  const inner = nested(depth - 1);
  return fc.oneof(
    leaves,
    fc.array(inner, { maxLength: 4 }),
    fc.dictionary(keys, inner, { maxKeys: 4, noNullPrototype: true }),
  );
};
const values = nested(4);
const messages = values.map((value) => theirEncode(value));

const ramp = (length) => Float32Array.from({ length }, (_, index) => index - 0.5);
/** Numbers of floats on both sides of each change in the length of a byte string's head. */
const FLOAT_COUNTS = [0, 1, 5, 6, 7, 63, 64, 65, 2000];

/** RFC 8949, appendix A. */
const EXAMPLES = [
  ["00", 0],
  ["17", 23],
  ["1818", 24],
  ["1903e8", 1000],
  ["1a000f4240", 1000000],
  ["1b000000e8d4a51000", 1000000000000],
  ["20", -1],
  ["3863", -100],
  ["3903e7", -1000],
  ["f90000", 0],
  ["f93c00", 1],
  ["fb3ff199999999999a", 1.1],
  ["f93e00", 1.5],
  ["f97bff", 65504],
  ["fa47c35000", 100000],
  ["fa7f7fffff", 3.4028234663852886e38],
  ["fb7e37e43c8800759c", 1e300],
  ["f90001", 2 ** -24],
  ["f90400", 0.00006103515625],
  ["f9c400", -4],
  ["fbc010666666666666", -4.1],
  ["f97c00", Infinity],
  ["f97e00", NaN],
  ["f9fc00", -Infinity],
  ["fa7f800000", Infinity],
  ["fa7fc00000", NaN],
  ["fbfff0000000000000", -Infinity],
  ["f4", false],
  ["f5", true],
  ["f6", null],
  ["40", ""],
  ["4401020304", "\x01\x02\x03\x04"],
  ["60", ""],
  ["6449455446", "IETF"],
  ["62225c", '"\\'],
  ["62c3bc", "\xc3\xbc"],
  ["80", []],
  ["8301820203820405", [1, [2, 3], [4, 5]]],
  ["98190102030405060708090a0b0c0d0e0f101112131415161718181819", Array.from({ length: 25 }, (_, index) => index + 1)],
  ["a0", {}],
  ["a26161016162820203", { a: 1, b: [2, 3] }],
  ["826161a161626163", ["a", { b: "c" }]],
];

const REFUSED = [
  ["nothing", ""],
  ["two items", "0000"],
  ["undefined", "f7"],
  ["another simple value", "f0"],
  ["a lone break", "ff"],
  ["a reserved length", "1c"],
  ["an array of indefinite length", "9f01ff"],
  ["text of indefinite length", "7f6161ff"],
  ["a date", "c11a514b67b0"],
  ["a Uint8Array", "d8404101"],
  ["a map with number keys", "a201020304"],
  ["the key __proto__", "a1695f5f70726f746f5f5fa0"],
  ["the key __proto__ with a NUL", "a16a5f5f70726f746f5f5f00a0"],
  ["five levels of arrays", "818181818100"],
  ["a thousand levels of arrays", `${"81".repeat(1000)}00`],
  ["a thousand tags", `${"d855".repeat(1000)}40`],
  ["an array that claims 2^64 - 1 items", "9bffffffffffffffff00"],
  ["a map that claims 2^32 - 1 pairs", "baffffffff616100"],
  ["text that claims 2^31 bytes", "7a8000000061"],
  ["text that claims 2^32 - 1 bytes", "827affffffff00"],
  ["a Float32Array of three bytes", "d85543000000"],
  ["a Float64Array of four bytes", "d8564400000000"],
  ["a Float32Array made of text", "d8556461616161"],
];

describe("decode", () => {
  test.each(Object.keys(encoders))("reads what cbor-x writes with %s", (name) => {
    fc.assert(
      fc.property(values, (value) => {
        expect(decode(theirEncode(value, encoders[name]))).toStrictEqual(value);
      }),
      { numRuns: 300 },
    );
  });

  test.each(EXAMPLES)("reads the RFC's example %s", (hex, value) => {
    expect(decode(fromHex(hex))).toStrictEqual(value);
  });

  test("reads every half-precision float as cbor-x does", () => {
    const halves = Array.from({ length: 65536 }, (_, bits) => fromCodes([0xf9, bits >> 8, bits & 255]));
    expect(halves.filter((half) => !Object.is(decode(half), theirDecode(half)))).toEqual([]);
  });

  test.each(REFUSED)("refuses %s", (_, hex) => {
    expect(decode(fromHex(hex))).toBeUndefined();
  });

  test("refuses every truncation of a message, and a message with a byte too many", () => {
    fc.assert(
      fc.property(messages, (text) => {
        for (let end = 0; end < text.length; end++) expect(decode(text.slice(0, end))).toBeUndefined();
        expect(decode(`${text}\0`)).toBeUndefined();
      }),
    );
  });

  test("makes either nothing or a sound value of random and damaged input", () => {
    fc.assert(
      fc.property(fc.oneof(anyBytes(12), damaged(messages)), (text) => {
        const value = decode(text);
        if (value !== undefined) expect(encode(decode(encode(value)))).toBe(encode(value));
      }),
      { numRuns: 3000 },
    );
  });
});

describe("encode", () => {
  test("writes what cbor-x reads", () => {
    fc.assert(
      fc.property(values, (value) => {
        expect(theirDecode(encode(value))).toStrictEqual(value);
      }),
      { numRuns: 300 },
    );
  });

  test.each([0, 23, 24, 255, 256, 65535])("writes the shortest head for %i, as cbor-x does", (count) => {
    for (const value of [count, "x".repeat(count), Array(count).fill(1)]) {
      expect(encode(value)).toBe(theirEncode(value));
    }
  });

  test.each([
    ["fb40f0000000000000", 65536],
    ["fbbff0000000000000", -1],
    ["d855440000c03f", Float32Array.of(1.5)],
    ["d85648000000000000f83f", Float64Array.of(1.5)],
    ["a26161016162820203", { a: 1, b: [2, 3] }],
  ])("writes %s", (hex, value) => {
    expect(encode(value)).toBe(fromHex(hex));
  });
});

describe("decodeFloat32s", () => {
  test.each(FLOAT_COUNTS)("reads %i floats, and not with bytes missing or added", (count) => {
    const text = theirEncode(ramp(count));
    expect(encode(ramp(count))).toBe(text);
    expect(decodeFloat32s(text)).toStrictEqual(ramp(count));
    for (const bytes of [1, 2, 3, 4, 5]) {
      expect(decodeFloat32s(text.slice(0, -bytes))).toBeUndefined();
      expect(decodeFloat32s(text + pattern(bytes))).toBeUndefined();
    }
  });

  test("reads nothing that decode reads otherwise", () => {
    const arrays = fc.float32Array({ maxLength: 8 }).map((floats) => theirEncode(floats));
    fc.assert(
      fc.property(fc.oneof(messages, damaged(arrays)), (text) => {
        const floats = decodeFloat32s(text);
        if (floats) expect(decode(text)).toStrictEqual(floats);
      }),
      { numRuns: 1000 },
    );
  });
});

describe("floatsReader", () => {
  test.each([1, 2, 3, 5, 31, 32])("reads %i floats as cbor-x writes them", (count) => {
    const read = floatsReader(count);
    fc.assert(
      fc.property(fc.float64Array({ minLength: count, maxLength: count }), (floats) => {
        expect(read(theirEncode(floats))).toStrictEqual(floats);
      }),
      { numRuns: 20 },
    );
  });

  test("refuses another length, and another type of the same length", () => {
    const others = [new Float64Array(2), new Float64Array(4), new Float32Array(6), "x".repeat(26)];
    expect(others.map((other) => floatsReader(3)(theirEncode(other)))).toEqual([false, false, false, false]);
    expect(floatsReader(3)("")).toBe(false);
  });
});

describe.skipIf(!hasEspruino)("on the real interpreter", () => {
  const cut = fc.tuple(messages, fc.nat()).map(([text, end]) => text.slice(0, end % text.length));
  const triples = fc.float64Array({ minLength: 3, maxLength: 3 }).map((floats) => theirEncode(floats));
  const oddKeys = ["0", "-1", "007", "length", "toString", "prototype", "", "a\0b"];

  test.each([
    [
      "the examples and the refusals",
      () => [...EXAMPLES.map(([hex]) => hex), ...REFUSED.map(([, hex]) => hex)].map(fromHex),
    ],
    ["float arrays", () => [...FLOAT_COUNTS.map((count) => theirEncode(ramp(count))), ...fc.sample(triples, 30)]],
    ["maps with odd keys", () => oddKeys.map((key) => theirEncode({ a: 1, [key]: [2] }))],
    ["messages", () => fc.sample(messages, 100)],
    ["bad input", () => fc.sample(fc.oneof(anyBytes(12), cut, damaged(messages), damaged(triples)), 300)],
  ])("reads and writes %s as Node does", async (_, makeInputs) => {
    const inputs = makeInputs();
    const results = await runBatch("cbor", inputs);
    expect(results).toHaveLength(inputs.length);
    inputs.forEach((input, index) => {
      const inNode = [decode(input), decodeFloat32s(input), floatsReader(3)(input) || undefined];
      expect(
        results[index].map((codes) => decode(fromCodes(codes))),
        Buffer.from(input, "latin1").toString("hex"),
      ).toEqual(inNode);
    });
  });
});
