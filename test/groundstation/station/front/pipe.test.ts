import { Readable, Writable } from "node:stream";
import fc from "fast-check";
import { expect, test } from "vitest";
import { receive, Sender } from "../../../../groundstation/station/front/pipe.ts";

type Sent = [message: unknown, body: Uint8Array[]];

/** The writes to a pipe that takes one at a time. */
async function write(all: Sent[]): Promise<Buffer[]> {
  const writes: Buffer[] = [];
  const pipe = new Writable({
    write(chunk, _, done) {
      writes.push(chunk);
      setImmediate(done);
    },
  });
  const sender = new Sender(pipe);
  for (const [message, body] of all) sender.send(message, body);
  while (pipe.writableLength > 0) await new Promise(setImmediate);
  return writes;
}

async function read(chunks: Iterable<Buffer>): Promise<Sent[]> {
  const all: Sent[] = [];
  for await (const one of receive(Readable.from(chunks))) all.push(one);
  return all;
}

const joined = (all: Sent[]) => all.map(([message, body]) => [message, Buffer.concat(body)]);

test("messages and bodies arrive whole and in order, however the bytes are cut", async () => {
  const sent = fc.array(fc.tuple(fc.string(), fc.array(fc.uint8Array(), { maxLength: 3 })));
  await fc.assert(
    fc.asyncProperty(sent, fc.integer({ min: 1, max: 100 }), async (all, size) => {
      const bytes = Buffer.concat(await write(all));
      const count = Math.ceil(bytes.length / size);
      const chunks = Array.from({ length: count }, (_, at) => bytes.subarray(at * size, (at + 1) * size));
      expect(joined(await read(chunks))).toEqual(joined(all));
    }),
  );
});

test("a body is neither joined nor copied", async () => {
  const body = [new Uint8Array(1e5), new Uint8Array(1e5)];
  const [[, parts]] = await read(await write([["call", body]]));
  expect(parts.map(({ buffer }, at) => buffer === body[at].buffer)).toEqual([true, true]);
});

test("messages that wait for a full pipe take few writes", async () => {
  const all = Array.from({ length: 10_000 }, (_, at): Sent => [at, []]);
  const writes = await write(all);
  expect(writes.length).toBeLessThan(10);
  expect(await read(writes)).toEqual(all);
});

test("a message that is cut short is dropped", async () => {
  const writes = await write([
    ["whole", []],
    ["cut", [new Uint8Array(9)]],
  ]);
  expect(await read([Buffer.concat(writes).subarray(0, -1)])).toEqual([["whole", []]]);
});
