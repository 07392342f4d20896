import { once } from "node:events";
import { join } from "node:path";
import { Worker } from "node:worker_threads";
import { packageRoot } from "../../base/package-root.ts";
import type { CameraSetup } from "../../robots/fleet/camera.ts";
import type { Frame } from "../detection/frame.ts";
import type { Reading } from "../tracker.ts";

export interface TimedFrame {
  frame: Frame;
  time: number;
}

export type ToThread = TimedFrame | CameraSetup;

/** A `Tracker` in a thread. While it is busy, each frame takes the place of the one that waits. */
export class ThreadedTracker {
  /** Rejected if the thread fails. */
  readonly failure: Promise<never>;
  private waiting: TimedFrame | undefined;
  private work: Promise<void> | undefined;

  private constructor(
    private readonly thread: Worker,
    private readonly onReading: (reading: Reading, time: number) => void,
  ) {
    this.failure = new Promise((_, reject) => thread.on("error", reject));
  }

  static async start(
    setup: CameraSetup,
    onReading: (reading: Reading, time: number) => void,
  ): Promise<ThreadedTracker> {
    const thread = new Worker(join(packageRoot, "dist", "tracker-thread.js"));
    await once(thread, "message");
    const tracker = new ThreadedTracker(thread, onReading);
    tracker.setUp(setup);
    return tracker;
  }

  setUp(setup: CameraSetup): void {
    this.thread.postMessage(setup);
  }

  offer(frame: Frame, time: number): void {
    this.waiting = { frame, time };
    this.work ??= this.readAll();
  }

  /** After the frame that waits. */
  async close(): Promise<void> {
    await this.work;
    await this.thread.terminate();
  }

  private async readAll(): Promise<void> {
    for (let next = this.waiting; next; next = this.waiting) {
      this.waiting = undefined;
      this.thread.postMessage(next, [next.frame.grey.buffer as ArrayBuffer]);
      const [reading] = await once(this.thread, "message").catch(() => []);
      if (!reading) return;
      this.onReading(reading, next.time);
    }
    this.work = undefined;
  }
}
