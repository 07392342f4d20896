// Runs the tracker on the browser's camera, and hands its positions to the station.
import { type Bounds, boundsOf } from "../../../../model/maps/polygons.ts";
import type { CameraSetup } from "../../../../robots/fleet/camera.ts";
import { type Report, Reporter } from "../../../../tracking/reporter.ts";
import { changed, model } from "../model.ts";
import { ask } from "../station.ts";
import { readFrames, steadyTime } from "./capture.ts";
import type { FromWorker, ToWorker } from "./messages.ts";

/** Seconds: between looks for trouble, over which the rate is counted, and between pictures for the map. */
const [LOOK, WINDOW, UNDERLAY] = [0.25, 2, 1];
/** Readings a second. Robots take three. */
const SLOWEST = 2.5;

const THROTTLED = "the browser is throttling this page; keep its window in view, or use giveway track";

export class PageTracker {
  private readonly worker = new Worker("/camera-worker.js");
  private readonly timer = setInterval(() => this.look(), 1000 * LOOK);
  private setup: CameraSetup | undefined;
  private reporter: Reporter | undefined;
  private isIdle = false;
  private isSending = false;
  private failure = "";
  /** When the worker was ready, when frames came, and when readings did. */
  private readyAt = Infinity;
  private offered: number[] = [];
  private read: number[] = [];
  private straightenedAt = 0;

  constructor(
    private readonly stream: MediaStream,
    video: HTMLVideoElement,
  ) {
    this.worker.onmessage = ({ data }: MessageEvent<FromWorker>) => this.hear(data);
    this.worker.onerror = () => this.hear({ failure: "it could not be loaded" });
    const isWanted = (): boolean => {
      this.offered.push(steadyTime());
      return this.isIdle && this.takeSetup();
    };
    void readFrames(stream, video, isWanted, (picture, time) => {
      this.isIdle = false;
      this.post({ picture, time, straighten: this.boundsToShow(time) }, [picture]);
    });
  }

  close(): void {
    clearInterval(this.timer);
    if (this.setup)
      this.send(new Reporter(this.setup).reportFailure("the page's camera has been switched off", steadyTime()));
    this.worker.terminate();
    for (const track of this.stream.getTracks()) track.stop();
  }

  private post(message: ToWorker, given: Transferable[] = []): void {
    this.worker.postMessage(message, given);
  }

  /** Tells whether there is one. */
  private takeSetup(): boolean {
    const setup = model.camera.draft ?? model.camera.saved?.setup;
    if (setup && setup !== this.setup) {
      this.setup = setup;
      this.reporter = new Reporter(setup);
      this.post({ setup });
    }
    return setup !== undefined;
  }

  private boundsToShow(time: number): Bounds | undefined {
    const { showsPicture, isOpen } = model.camera;
    const corners = [...(model.scene?.boundary ?? []), ...(this.setup?.anchors ?? []).map(({ at }) => at)];
    if (!showsPicture || isOpen || document.hidden || corners.length === 0 || time - this.straightenedAt < UNDERLAY)
      return undefined;
    this.straightenedAt = time;
    return boundsOf(corners);
  }

  private hear(message: FromWorker): void {
    const now = steadyTime();
    if ("failure" in message) this.failure = `the tracker has failed: ${message.failure}`;
    else this.isIdle = true;
    if ("isReady" in message) this.readyAt = now;
    if (!("reading" in message)) return;
    const { reading, size, time, underlay } = message;
    const { camera } = model;
    this.read.push(now);
    this.send(this.reporter?.report(reading, time, now) ?? []);
    if (underlay || !reading.calibration) {
      camera.underlay?.image.close();
      camera.underlay = underlay;
    }
    Object.assign(camera, { reading, size });
    if (camera.isOpen || underlay) changed();
  }

  /** Reports that come while the last are on their way are dropped. */
  private send(reports: Report[]): void {
    if (reports.length === 0 || this.isSending || this.setup !== model.camera.saved?.setup || model.camera.draft)
      return;
    this.isSending = true;
    const done = (): void => {
      this.isSending = false;
    };
    // The page tells of a lost station by itself.
    ask("/page/positions", { reports }).then(done, done);
  }

  private look(): void {
    const now = steadyTime();
    const { camera } = model;
    [this.offered, this.read] = [this.offered, this.read].map((times) => times.filter((time) => now - time < WINDOW));
    const stall = this.findStall(now);
    if (stall) this.send(this.reporter?.reportFailure(stall, now) ?? []);
    const problems = this.reporter?.problems(now) ?? [];
    const isBlind =
      camera.reading && (!camera.reading.calibration || (!camera.reading.isNew && camera.reading.robots.length === 0));
    const alarm =
      stall ??
      problems.find((problem) => problem === THROTTLED) ??
      (camera.draft ? "the camera's set-up has not been saved" : isBlind && camera.reading?.problems[0]);
    Object.assign(camera, { problems, alarm: alarm || "", rate: this.read.length / WINDOW });
    changed();
  }

  private findStall(now: number): string | undefined {
    if (this.failure) return this.failure;
    if (!this.stream.active) return "the camera has been unplugged, or taken away from the browser";
    if (now - this.readyAt < WINDOW || this.read.length >= SLOWEST * WINDOW) return undefined;
    if (document.hidden) return THROTTLED;
    if (this.offered.length === 0) return "the camera is frozen: no picture comes from it";
    // Looking for what is wrong with the anchors takes time too, and that is the cause to name.
    if (this.read.length > 0 && !model.camera.reading?.calibration) return undefined;
    return this.offered.length < SLOWEST * WINDOW
      ? "the camera gives too few pictures a second; more light may help"
      : "this computer reads too few pictures a second; close other programs";
  }
}
