import { setTimeout as sleep } from "node:timers/promises";
import { systemClock } from "../../base/clock.ts";
import { InputError, MissionError, warn } from "../../base/errors.ts";
import type { Bus } from "../../robots/bus.ts";
import type { CameraSetup } from "../../robots/fleet/camera.ts";
import type { Fleet } from "../../robots/fleet/fleet.ts";
import { followFleet } from "../../robots/fleet/follow.ts";
import { topicOf } from "../../robots/wire.ts";
import type { Frame } from "../../tracking/detection/frame.ts";
import { playVideo } from "../../tracking/frames/ffmpeg.ts";
import type { VideoSource } from "../../tracking/frames/source.ts";
import { ThreadedTracker } from "../../tracking/frames/threaded-tracker.ts";
import { type Report, Reporter } from "../../tracking/reporter.ts";
import type { Reading } from "../../tracking/tracker.ts";
import { interruption } from "./clean-up.ts";
import { describeReading, jsonOf } from "./track-image.ts";

/** Seconds: between looks at the fleet file and the source, without a frame until that is told, and until a camera is tried again. */
const [LOOK, SILENT, RETRY] = [0.25, 1.5, 2];

const { now } = systemClock;

/** Tracks a video, sends its positions, and tells what changes. */
export class VideoTracking {
  private readonly current: () => Fleet;
  private readonly say: (line: string) => void;
  private setup: CameraSetup;
  private reporter: Reporter;
  private lastFrameAt: number | undefined;
  /** Why no frames come, if that is known. */
  private failure: string | undefined;
  private problems: string[] = [];
  /** How many robots it last said that it tracks. It says so again once a problem has passed. */
  private count: number | undefined;
  private hasTracked = false;

  constructor(
    private readonly source: VideoSource,
    private readonly fleet: Fleet,
    private readonly bus: Bus | undefined,
    private readonly isJson: boolean,
  ) {
    this.current = followFleet(fleet, warn);
    this.say = isJson ? console.error : console.log;
    this.setup = fleet.camera;
    this.reporter = new Reporter(this.setup);
  }

  /** Until a file ends, or until it is interrupted. */
  async run(): Promise<void> {
    const ending = new AbortController();
    void interruption().then(() => ending.abort());
    const tracker = await ThreadedTracker.start(this.setup, (reading, time) => this.take(reading, time));
    const timer = setInterval(() => this.look(tracker), 1000 * LOOK);
    let hasEnded = false;
    try {
      await Promise.race([this.play(tracker, ending.signal), tracker.failure]);
      hasEnded = !ending.signal.aborted;
    } finally {
      clearInterval(timer);
      ending.abort();
      await tracker.close();
    }
    if (!hasEnded) return;
    if (!this.hasTracked) throw new MissionError(`${this.source.name}: no robot was tracked in it`);
    this.say(`${this.source.name} has ended.`);
  }

  private async play(tracker: ThreadedTracker, signal: AbortSignal): Promise<void> {
    const { source } = this;
    const offer = (frame: Frame): void => {
      [this.lastFrameAt, this.failure] = [now(), undefined];
      tracker.offer(frame, this.lastFrameAt);
    };
    while (!signal.aborted) {
      const cause = await playVideo(source, offer, signal);
      if (signal.aborted) return;
      if (this.lastFrameAt === undefined || (cause && !source.isLive))
        throw new InputError(`${source.name}: ${cause ?? "it has no pictures"}`);
      if (!source.isLive) return;
      this.failure = `${source.name}: ${cause}`;
      await sleep(1000 * RETRY);
    }
  }

  private take(reading: Reading, time: number): void {
    this.send(this.reporter.report(reading, time, now()));
    if (!reading.isNew) return;
    if (this.isJson) console.log(JSON.stringify({ ...jsonOf(reading), time: time - this.setup.delay }));
    if (reading.robots.length <= (this.count ?? 0)) return;
    [this.count, this.hasTracked] = [reading.robots.length, true];
    this.say(describeReading(reading));
  }

  private look(tracker: ThreadedTracker): void {
    const { camera } = this.current();
    if (camera !== this.setup) {
      [this.setup, this.reporter, this.count] = [camera, new Reporter(camera), undefined];
      tracker.setUp(camera);
    }
    const isSilent = now() - (this.lastFrameAt ?? now()) > SILENT;
    const cause = this.failure ?? (isSilent && `${this.source.name} is frozen: no picture comes from it`);
    if (cause) this.send(this.reporter.reportFailure(cause, now()));
  }

  private send(reports: Report[]): void {
    const { bus, fleet } = this;
    for (const [id, json] of reports) bus?.publish(topicOf(fleet.name, id, "position"), Buffer.from(json));
    const problems = [...this.reporter.problems(now()), ...(bus?.isConnected === false ? ["the broker is lost"] : [])];
    for (const problem of problems) if (!this.problems.includes(problem)) warn(problem);
    if (problems.length < this.problems.length) this.count = undefined;
    this.problems = problems;
  }
}
