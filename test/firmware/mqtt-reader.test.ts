import "./node-globals.ts";
import fc from "fast-check";
import { generate } from "mqtt-packet";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { createReader } from "../../firmware/mqtt-reader.ts";
import { MAX_PACKET_BYTES } from "../../planner-core/messages.ts";
import { hasEspruino } from "../support/espruino.ts";
import { anyBytes, bytesOf, damaged, fromCodes, fromHex, pattern, textOf } from "./bytes.ts";
import { runBatch } from "./run-batch.ts";

/** The two topics that have a listener are "a" and this. */
const FIX = "giveway/1/lab/r1/fix";
/** The most that Espruino hands over at once. */
const CHUNK = 536;

/** A packet's bytes, and the events that it should cause. */
const publish = (topic, payload, retain = false) => ({
  text: textOf(generate({ cmd: "publish", topic, payload: bytesOf(payload), retain })),
  events: ["a", FIX].includes(topic) && 2 + topic.length + payload.length <= MAX_PACKET_BYTES ? [[topic, payload]] : [],
});
const control = (packet, event) => ({ text: textOf(generate(packet)), events: [event] });
const withBody = (length, retain = false) => publish("a", pattern(length - 3), retain);

const packets = fc.oneof(
  fc
    .tuple(fc.constantFrom("a", FIX, "unheard", "x".repeat(257)), fc.oneof(anyBytes(40), anyBytes(700)), fc.boolean())
    .map((parts) => publish(...parts)),
  fc.tuple(fc.integer({ min: 125, max: 130 }), fc.boolean()).map((parts) => withBody(...parts)),
  fc.constantFrom(
    control({ cmd: "connack", returnCode: 0 }, [0x20, 0]),
    control({ cmd: "connack", returnCode: 5 }, [0x20, 5]),
    control({ cmd: "suback", messageId: 7, granted: [128] }, [0x90, 128]),
    control({ cmd: "unsuback", messageId: 9 }, [0xb0, 9]),
    control({ cmd: "pingresp" }, [0xd0, 0]),
  ),
);
const streams = fc.array(packets, { minLength: 1, maxLength: 10 });
const chunkSizes = fc.array(fc.oneof(fc.integer({ min: 1, max: 5 }), fc.integer({ min: 1, max: CHUNK })), {
  minLength: 1,
});

const textIn = (stream) => stream.map(({ text }) => text).join("");
const eventsIn = (stream) => stream.flatMap(({ events }) => events);
const garbage = fc.oneof(anyBytes(60), damaged(streams.map(textIn)));

/** Uses the sizes in turn, over and over. */
function split(text, sizes) {
  const chunks = [];
  for (let at = 0; at < text.length; at += chunks.at(-1).length) {
    chunks.push(text.substr(at, sizes[chunks.length % sizes.length]));
  }
  return chunks;
}

function listen() {
  const events = [];
  const listener = (payload, topic) => events.push([topic, payload]);
  const read = createReader(Object.assign(Object.create(null), { a: listener, [FIX]: listener }), {
    control: (type, lastByte) => events.push([type, lastByte]),
    broken: () => events.push("broken"),
  });
  return { read, events };
}

/** The reader's timers run after each chunk for which `isIdleAfter` says so, and at the end. */
function readAll(chunks, isIdleAfter = (_index) => false) {
  const { read, events } = listen();
  chunks.forEach((chunk, index) => {
    read(chunk);
    if (isIdleAfter(index)) vi.runAllTimers();
  });
  vi.runAllTimers();
  return events;
}

describe("in Node", () => {
  beforeAll(() => void vi.useFakeTimers());
  afterAll(() => void vi.useRealTimers());

  test("gives the same events however the stream is split, and whenever its timers run", () => {
    fc.assert(
      fc.property(streams, chunkSizes, fc.func(fc.boolean()), (stream, sizes, isIdleAfter) => {
        expect(readAll(split(textIn(stream), sizes), isIdleAfter)).toEqual(eventsIn(stream));
      }),
      { numRuns: 300 },
    );
  });

  test("takes one packet of a burst in each turn of the event loop", () => {
    const burst = ["1", "2", "3"].map((payload) => publish("a", payload, payload === "2"));
    const { read, events } = listen();
    read(textIn(burst));
    for (const count of [1, 2, 3]) {
      expect(events).toEqual(eventsIn(burst.slice(0, count)));
      vi.runOnlyPendingTimers();
    }
    expect(vi.getTimerCount()).toBe(0);
  });

  test("gives the empty payload that clears a retained message", () => {
    expect(readAll([publish("a", "").text, publish("a", "", true).text])).toEqual([
      ["a", ""],
      ["a", ""],
    ]);
  });

  test.each([
    [MAX_PACKET_BYTES, 3],
    [MAX_PACKET_BYTES + 1, 2],
    [100_000, 2],
  ])("with a body of %i bytes between two small packets, gives %i messages", (length, count) => {
    const stream = [publish("a", "before"), withBody(length), publish("a", "after")];
    for (const sizes of [[CHUNK], [1, CHUNK], [11, 2, 97]]) {
      const events = readAll(split(textIn(stream), sizes));
      expect(events).toHaveLength(count);
      expect(events).toEqual(eventsIn(stream));
    }
  });

  test("does not take the inside of a skipped packet for packets", () => {
    const inner = publish("a", "inside").text;
    const outer = publish("a", inner.repeat(1000)).text;
    const chunks = [outer.slice(0, -1000 * inner.length), ...Array(1000).fill(inner), publish("a", "after").text];
    expect(readAll(chunks)).toEqual([["a", "after"]]);
  });

  test.each(["3000", "300100", "3003000261", "3103000261"])("drops %s, whose topic overruns it", (hex) => {
    expect(readAll([fromHex(hex) + publish("a", "after").text])).toEqual([["a", "after"]]);
  });

  test("calls a length field of five bytes broken, once, and reads no further", () => {
    expect(readAll([fromHex("30ffff"), fromHex("ffff01"), publish("a", "after").text])).toEqual(["broken"]);
  });

  test("keeps up with a full chunk of fixes in every turn of the event loop", () => {
    const flood = Array.from({ length: 2000 }, (_, index) => publish(FIX, String(index).padEnd(44)));
    const { read, events } = listen();
    for (const chunk of split(textIn(flood), [CHUNK])) {
      read(chunk);
      vi.runOnlyPendingTimers();
    }
    vi.runAllTimers();
    expect(events).toEqual(eventsIn(flood));
  });

  test("gives up on a backlog rather than store it", () => {
    const events = readAll(split(withBody(200).text.repeat(1000), [CHUNK]));
    expect(events.indexOf("broken")).toBe(events.length - 1);
    expect(events.length).toBeLessThan(60);
  });

  test("makes the same of garbage however it is split", () => {
    fc.assert(
      fc.property(garbage, chunkSizes, (text, sizes) => {
        expect(readAll(split(text, sizes))).toEqual(readAll([text]));
      }),
      { numRuns: 500 },
    );
  });
});

describe.skipIf(!hasEspruino)("on the real interpreter", () => {
  async function readOnEspruino(cases) {
    const results = await runBatch(
      "reader",
      cases.flatMap(([text, sizes]) => [...split(text, sizes), ""]),
    );
    return results.map((events) =>
      events.map((event) => (Array.isArray(event[1]) ? [event[0], fromCodes(event[1])] : event)),
    );
  }

  test("reads split streams, and packets at and over the limit", async () => {
    const long = [withBody(MAX_PACKET_BYTES), withBody(MAX_PACKET_BYTES + 1), withBody(20_000), publish("a", "")];
    const cases = [...fc.sample(fc.tuple(streams, chunkSizes), 40), [long, [CHUNK]]];
    expect(await readOnEspruino(cases.map(([stream, sizes]) => [textIn(stream), sizes]))).toEqual(
      cases.map(([stream]) => eventsIn(stream)),
    );
  });

  test("makes of garbage what Node does", async () => {
    const odd = ["30ffffffff01", "30ffffff7f00", "3000", "300100"].map(fromHex);
    const texts = [...odd, ...fc.sample(garbage, 60)].map((text) => text.slice(0, 70));
    const results = await readOnEspruino(texts.map((text) => [text, [7]]));
    vi.useFakeTimers();
    const inNode = texts.map((text) => readAll([text]));
    vi.useRealTimers();
    expect(results).toEqual(inNode);
  });
});
