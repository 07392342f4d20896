// Messages over a pipe. Each is two lengths, the serialised message, and a body that stays in parts and is never copied whole.
import type { Readable, Writable } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import { deserialize, serialize } from "node:v8";

/** Bytes: the message's length and the body's, 32 bits each. */
const HEAD = 8;
/** Bytes. While the pipe is full, messages are joined into blocks, as a long queue of small writes is slow to send. */
const BLOCK = 2 ** 16;

export class Sender<Message> {
  private block: Uint8Array[] = [];
  private size = 0;

  constructor(private readonly pipe: Writable) {}

  send(message: Message, body: Uint8Array[] = []): void {
    const bytes = serialize(message);
    const bodyLength = body.reduce((sum, { length }) => sum + length, 0);
    const head = Buffer.allocUnsafe(HEAD);
    head.writeUInt32LE(bytes.length, 0);
    head.writeUInt32LE(bodyLength, 4);
    this.block.push(head, bytes);
    this.size += HEAD + bytes.length;
    if (body.length > 0 || this.size >= BLOCK || this.pipe.writableLength === 0) this.flush();
    for (const part of body) this.pipe.write(part, this.flush);
  }

  private readonly flush = (): void => {
    if (this.size === 0) return;
    const block = Buffer.concat(this.block);
    this.block = [];
    this.size = 0;
    this.pipe.write(block, this.flush);
  };
}

/** Ends when the pipe does or breaks. Other events get their turn after each chunk that is read. */
export async function* receive<Message>(pipe: Readable): AsyncGenerator<[message: Message, body: Uint8Array[]]> {
  const chunks: AsyncIterator<Buffer> = pipe[Symbol.asyncIterator]();
  let unread: Buffer = Buffer.alloc(0);
  const read = async (length: number): Promise<Buffer[] | undefined> => {
    const parts: Buffer[] = [];
    for (let missing = length; missing > 0; ) {
      if (unread.length === 0) {
        await nextTurn();
        const next = await chunks.next().catch(() => undefined);
        if (!next || next.done) return undefined;
        unread = next.value;
      }
      const part = unread.subarray(0, missing);
      unread = unread.subarray(part.length);
      missing -= part.length;
      parts.push(part);
    }
    return parts;
  };
  for (;;) {
    const head = await read(HEAD);
    if (!head) return;
    const lengths = Buffer.concat(head);
    const message = await read(lengths.readUInt32LE(0));
    const body = message && (await read(lengths.readUInt32LE(4)));
    if (!body) return;
    yield [deserialize(Buffer.concat(message)), body];
  }
}
