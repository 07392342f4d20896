import fc from "fast-check";
import { generate } from "mqtt-packet";
import { expect, test } from "vitest";
import { decode, encode, encodeFewFloats } from "../../../../groundstation/robots/wire.ts";
import { readPublish, splitPackets, writePublish } from "../../../../groundstation/simulation/simulator/packets.ts";

const message = fc.record({
  topic: fc.stringMatching(/^[\w/%]{1,40}$/),
  payload: fc.oneof(fc.nat(200), fc.integer({ min: 16_300, max: 16_400 })).map((size) => Buffer.alloc(size, size)),
  retain: fc.boolean(),
});

test("a PUBLISH is what mqtt-packet makes, and is read back however the stream is split", () => {
  fc.assert(
    fc.property(fc.array(message, { maxLength: 4 }), fc.integer({ min: 1, max: 300 }), (messages, step) => {
      const stream = Buffer.concat(messages.map(({ topic, payload, retain }) => writePublish(topic, payload, retain)));
      expect(stream.equals(Buffer.concat(messages.map((each) => generate({ cmd: "publish", ...each }))))).toBe(true);
      const read = [];
      const take = splitPackets((packet) => read.push(readPublish(packet)));
      for (let at = 0; at < stream.length; at += step) take(stream.subarray(at, at + step));
      const asText = ({ topic, payload, retain }) => [topic, payload.toString("hex"), retain];
      expect(read.map(asText)).toEqual(messages.map(asText));
    }),
  );
});

test("the short cuts for a few floats agree with cbor-x", () => {
  fc.assert(
    fc.property(fc.array(fc.double({ noNaN: true }), { minLength: 3, maxLength: 31 }), (values) => {
      const bytes = encode(Float64Array.from(values));
      expect([...encodeFewFloats(values)]).toEqual([...bytes]);
      expect(decode(bytes)).toEqual(Float64Array.from(values));
      expect(decode(bytes.subarray(0, -1))).toBeUndefined();
    }),
  );
});
