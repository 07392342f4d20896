import { createReadStream } from "node:fs";
import { McapStreamReader, type McapTypes } from "@mcap/core";
import type * as z from "zod";
import { InputError } from "../../base/errors.ts";
import type { Knot } from "../../model/plan/plan.ts";
import { chartOf } from "../views/chart.ts";
import { History } from "../views/history.ts";
import type { About, Chart, Feed, Frame, Scene, Timeline } from "../views/picture.ts";
import { MESSAGES, VERSION } from "./format.ts";

/** Frames are kept as they were stored, and are at most a third of that. */
const MAX_GIBIBYTES = 4;

/** A scene, and what belongs to it. The rounds of one mission share their history. */
interface RecordedScene {
  scene: Scene;
  published: Map<string, Knot[]>;
  history: History;
}

export class RecordingFeed implements Feed {
  readonly about: About = { kind: "recording" };
  /** Whether the file ends before its index, as when its writer was killed. */
  isCutShort = false;
  private readonly frames: { time: number; act: RecordedScene; stored: Uint8Array }[] = [];
  private readonly topics = new Map<number, string>();
  private act: RecordedScene | undefined;
  private last: Frame | undefined;

  private constructor(private readonly file: string) {}

  static async read(file: string): Promise<RecordingFeed> {
    const feed = new RecordingFeed(file);
    const reader = new McapStreamReader();
    let size = 0;
    try {
      for await (const chunk of createReadStream(file, { highWaterMark: 2 ** 20 })) {
        size += chunk.length;
        if (size > MAX_GIBIBYTES * 2 ** 30) throw new InputError(`${file}: a recording may have ${MAX_GIBIBYTES} GiB`);
        reader.append(chunk);
        for (let record = reader.nextRecord(); record; record = reader.nextRecord()) feed.take(record);
      }
    } catch (error) {
      // After a power cut a file may end in rubbish.
      if (error instanceof InputError) throw error;
      if (feed.frames.length === 0)
        throw new InputError(`${file}: not a readable MCAP file: ${(error as Error).message}`);
    }
    const [first, last] = [feed.frames[0], feed.frames.at(-1)];
    if (!last) throw new InputError(`${file}: it has no frames of a Giveway fleet`);
    feed.isCutShort = !reader.done();
    feed.about.span = [first.time, last.time];
    return feed;
  }

  frame = (time: number): Frame => this.parse(MESSAGES.frame, this.at(time).stored);
  scene = (time: number): Scene => this.at(time).act.scene;
  timeline = (time: number): Timeline => this.at(time).act.history.timeline();

  chart(id: string, time: number): Chart | null {
    const { scene, published, history } = this.at(time).act;
    return chartOf(scene, id, published, history.driven(id, scene, time));
  }

  /** The newest frame at that time. */
  private at(time: number): RecordingFeed["frames"][number] {
    let [low, high] = [0, this.frames.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if (this.frames[middle].time <= time + 1e-6) low = middle;
      else high = middle - 1;
    }
    return this.frames[low];
  }

  private take(record: McapTypes.TypedMcapRecord): void {
    if (record.type === "Channel" && record.topic.startsWith("/giveway/")) {
      const version = Number(record.metadata.get("version"));
      if (version > VERSION) {
        throw new InputError(
          `${this.file}: version ${version} needs a newer Giveway; this one reads version ${VERSION}`,
        );
      }
      this.topics.set(record.id, record.topic);
    }
    if (record.type !== "Message") return;
    const topic = this.topics.get(record.channelId);
    if (topic === "/giveway/scene") {
      const history = this.act?.history ?? new History();
      this.act = { scene: this.parse(MESSAGES.scene, record.data), published: new Map(), history };
    } else if (topic === "/giveway/trajectory") {
      const { id, knots } = this.parse(MESSAGES.trajectory, record.data);
      this.act?.published.set(id, knots);
    } else if (topic === "/giveway/frame" && this.act) {
      const frame = this.parse(MESSAGES.frame, record.data);
      const { mission } = this.last ?? {};
      if (frame.mission?.number !== mission?.number) this.act.history = new History();
      if (mission?.time != null || frame.mission?.time != null) this.act.history.add(frame);
      this.frames.push({ time: frame.time, act: this.act, stored: record.data.slice() });
      this.last = frame;
    }
  }

  private parse<Message>(schema: z.ZodType<Message>, data: Uint8Array): Message {
    try {
      return schema.parse(JSON.parse(new TextDecoder().decode(data)));
    } catch {
      throw new InputError(`${this.file}: a message after frame ${this.frames.length} is not as Giveway writes it`);
    }
  }
}
