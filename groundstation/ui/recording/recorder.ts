import { type FileHandle, open } from "node:fs/promises";
import { FrameTransforms, PosesInFrame, SceneUpdate } from "@foxglove/schemas/jsonschema.js";
import { McapWriter } from "@mcap/core";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import type { Knot } from "../../model/plan/plan.ts";
import type { FeedListener } from "../views/live-feed.ts";
import type { Frame, Scene } from "../views/picture.ts";
import { MESSAGES, VERSION } from "./format.ts";
import { poses, sceneUpdate, transforms } from "./foxglove.ts";

/** So small that every frame reaches the file at once, and a killed station loses next to nothing. */
const CHUNK_BYTES = 128;
/** With more than this waiting for the disk, frames are left out. */
const MOST_BACKLOG = 16 * 2 ** 20;
/** Seconds between frames while there is no mission. */
const IDLE_PERIOD = 0.9;

const FOXGLOVE = { "/scene": SceneUpdate, "/tf": FrameTransforms, "/poses": PosesInFrame };

/** Writes what a live feed sees to an MCAP file. It never makes its caller wait. */
export class Recorder implements FeedListener {
  private readonly channels = new Map<string, number>();
  private queue: Promise<void> = Promise.resolve();
  private backlog = 0;
  private sequence = 0;
  private failure: InputError | undefined;
  private shown: Scene | undefined;
  /** What the newest `/scene` has of the scene and the robots. */
  private drawn = "";
  private last: Frame | undefined;

  private constructor(
    private readonly path: string,
    private readonly file: FileHandle,
    private readonly writer: McapWriter,
    /** Added to the feed's times, to make them Unix times. */
    private readonly epoch: number,
    private readonly warn: (text: string) => void,
  ) {}

  static async open(path: string, epoch: number, warn: (text: string) => void): Promise<Recorder> {
    const file = await open(path, "w").catch((error: Error) => {
      throw cannotWrite(path, error);
    });
    let position = 0n;
    const write = async (bytes: Uint8Array): Promise<void> => {
      position += BigInt(bytes.length);
      await file.writeFile(bytes);
    };
    const writer = new McapWriter({ writable: { write, position: () => position }, chunkSize: CHUNK_BYTES });
    const recorder = new Recorder(path, file, writer, epoch, warn);
    recorder.enqueue(0, () => recorder.begin());
    return recorder;
  }

  /** A caller that could outrun any disk should then wait for `drained`. */
  get isBehind(): boolean {
    return this.backlog > MOST_BACKLOG / 4;
  }

  drained(): Promise<void> {
    return this.queue;
  }

  scene(scene: Scene, time: number): void {
    this.shown = scene;
    this.add("/giveway/scene", time, scene);
  }

  trajectory(id: string, knots: Knot[], time: number): void {
    this.add("/giveway/trajectory", time, { id, knots });
  }

  frame(frame: Frame): void {
    const { last, shown } = this;
    const isIdle = last?.mission?.time == null && frame.mission?.time == null && last?.scene === frame.scene;
    if (
      this.backlog > MOST_BACKLOG ||
      (isIdle && last.stopped === frame.stopped && frame.time - last.time < IDLE_PERIOD)
    )
      return;
    this.last = frame;
    const unix = { ...frame, time: frame.time + this.epoch };
    const placed = frame.robots.filter(({ position }) => position);
    const drawn = JSON.stringify([frame.scene, placed.map(({ id }) => id)]);
    this.add("/tf", frame.time, transforms(unix));
    if (shown && drawn !== this.drawn) this.add("/scene", frame.time, sceneUpdate(shown, placed, unix.time));
    this.drawn = drawn;
    this.add("/poses", frame.time, poses(unix));
    this.add("/giveway/frame", frame.time, frame);
  }

  /** Writes the index. Throws if anything could not be written. */
  async close(): Promise<void> {
    this.enqueue(0, () => this.writer.end());
    await this.queue;
    await this.file.close();
    if (this.failure) throw this.failure;
  }

  private async begin(): Promise<void> {
    const { writer } = this;
    const register = async (
      topic: string,
      name: string,
      schema: object,
      metadata: [string, string][],
    ): Promise<void> => {
      const schemaId = await writer.registerSchema({
        name,
        encoding: "jsonschema",
        data: Buffer.from(JSON.stringify(schema)),
      });
      this.channels.set(
        topic,
        await writer.registerChannel({ topic, schemaId, messageEncoding: "json", metadata: new Map(metadata) }),
      );
    };
    await writer.start({ profile: "", library: "giveway" });
    for (const [topic, schema] of Object.entries(FOXGLOVE)) await register(topic, schema.title, schema, []);
    for (const [name, schema] of Object.entries(MESSAGES)) {
      await register(`/giveway/${name}`, `giveway.${name}`, plainSchema(z.toJSONSchema(schema)), [
        ["version", String(VERSION)],
      ]);
    }
  }

  private add(topic: string, time: number, message: object): void {
    const data = Buffer.from(JSON.stringify(message));
    const logTime = BigInt(Math.round((time + this.epoch) * 1e6)) * 1000n;
    const sequence = this.sequence++ % 2 ** 32;
    this.enqueue(data.length, () =>
      this.writer.addMessage({
        channelId: this.channels.get(topic) as number,
        sequence,
        logTime,
        publishTime: logTime,
        data,
      }),
    );
  }

  private enqueue(bytes: number, write: () => Promise<void>): void {
    this.backlog += bytes;
    this.queue = this.queue.then(async () => {
      try {
        if (!this.failure) await write();
      } catch (error) {
        this.failure = cannotWrite(this.path, error as Error);
        this.warn(`${this.failure.message}; the recording ends here`);
      }
      this.backlog -= bytes;
    });
  }
}

const cannotWrite = (path: string, { message }: Error): InputError =>
  new InputError(`${path}: cannot be written: ${message.replace(/^\w+: /, "").replace(/, \w+( '.*)?$/s, "")}`);

/** Foxglove's reader of JSON schemas takes one plain type for each field, so "or null" and tuples are left unsaid. */
function plainSchema(schema: object): object {
  const { anyOf, type, properties, items, prefixItems } = schema as Record<string, never>;
  if (anyOf) return plainSchema(anyOf[0]);
  if (type === "array") {
    const item = plainSchema(prefixItems?.[0] ?? items) as { type: string };
    // Nor does it take arrays of arrays.
    return { type, items: item.type === "array" ? { type: "object", properties: {} } : item };
  }
  if (type !== "object") return { type: Array.isArray(type) ? type[0] : type };
  const fields = Object.entries<object>(properties).map(([name, field]) => [name, plainSchema(field)]);
  return { type, properties: Object.fromEntries(fields) };
}
