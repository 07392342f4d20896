// From a grey frame to the robots' poses. The page and the command both run this. docs/internals/tracking.md explains it.
import type { Pose } from "../base/geometry/point.ts";
import type { CameraSetup } from "../robots/fleet/camera.ts";
import { AnchorWatch } from "./anchors.ts";
import { Detector } from "./detection/detector.ts";
import { MarkerFinder } from "./detection/finder.ts";
import { type Frame, isSameFrame, meanOf, type SeenMarker } from "./detection/frame.ts";
import type { OpenCv } from "./detection/open-cv.ts";
import { Doubles } from "./doubles.ts";
import type { View } from "./geometry/view.ts";
import { JumpGuard } from "./jumps.ts";
import { locate, type Unseen } from "./locate.ts";

/** Seconds of identical pictures, after which the camera counts as frozen. */
const FROZEN = 1;

export interface Reading {
  /** False for a picture that is the same as the last in every pixel. It may be old, so it must not be sent. */
  isNew: boolean;
  markers: SeenMarker[];
  robots: (Pose & { id: string })[];
  unseen: Unseen[];
  /** What is wrong with the camera or the anchors. There may be poses all the same. */
  problems: string[];
  /** Metres. Undefined while there is no view. `anchors` has each one's distance from its measurement. */
  calibration?: { error: number; anchors: { id: number; error: number }[] };
  /** Standard deviations from frame to frame, in metres and radians, once they are known. */
  noise?: { position: number; heading: number };
}

export class Tracker {
  /** The view of the last reading, if it had one. */
  view: View | undefined;
  private readonly detector: Detector;
  private readonly finder: MarkerFinder;
  private readonly watch: AnchorWatch;
  private readonly doubles = new Doubles();
  private readonly guards: JumpGuard[];
  private last: { frame: Frame; reading?: Reading; time: number } | undefined;

  /** It takes over from `before`, which it closes. */
  constructor(
    cv: OpenCv,
    private readonly setup: CameraSetup,
    before?: Tracker,
  ) {
    this.last = before?.last && { ...before.last, reading: undefined };
    before?.close();
    const wanted = new Set([...setup.anchors, ...setup.worn].map(({ marker }) => marker));
    this.detector = new Detector(cv, setup.family, Math.max(0, ...wanted));
    this.finder = new MarkerFinder(this.detector, wanted);
    this.watch = new AnchorWatch(setup.anchors, setup.height);
    this.guards = setup.worn.map((worn) => new JumpGuard(worn));
  }

  /** `time` is in seconds. The frame must not be changed afterwards. */
  read(frame: Frame, time: number): Reading {
    const { last } = this;
    if (last && isSameFrame(frame, last.frame)) {
      last.reading ??= this.interpret(this.finder.find(frame), frame, time);
      return this.repeat(last.reading, time - last.time);
    }
    const reading = this.interpret(this.finder.find(frame), frame, time);
    this.last = { frame, reading, time };
    return reading;
  }

  close(): void {
    this.detector.close();
  }

  private repeat(reading: Reading, seconds: number): Reading {
    if (seconds < FROZEN) return { ...reading, isNew: false };
    const cause = "the camera is frozen: its picture does not change at all";
    const unseen = this.setup.worn.map(({ robot }) => ({ id: robot, cause }));
    return { ...reading, isNew: false, robots: [], unseen, problems: [cause, ...reading.problems] };
  }

  private interpret(markers: SeenMarker[], frame: Frame, time: number): Reading {
    const { setup, watch } = this;
    const { single, twice } = this.doubles.sort(markers, time);
    const doubled = (marker: number): string => `two markers in view have the id ${marker}; take one away`;
    const { fitted, problems } = watch.read(single, frame, time);
    problems.push(...setup.anchors.filter(({ marker }) => twice.has(marker)).map(({ marker }) => doubled(marker)));
    if (markers.length === 0)
      problems.unshift(
        `no ${setup.family} marker is in view; check the light, the family, and that the picture is not mirrored`,
      );
    this.view = fitted?.view;

    const reading: Reading = { isNew: true, markers, robots: [], unseen: [], problems, noise: watch.scatter.noise };
    for (const [index, worn] of setup.worn.entries()) {
      const marker = single.get(worn.marker);
      const id = worn.robot;
      const found: Pose | Unseen = !fitted
        ? { id, cause: problems[0] }
        : marker
          ? locate(worn, marker, fitted)
          : twice.has(worn.marker)
            ? { id, cause: doubled(worn.marker) }
            : { id, cause: `its marker, ${worn.marker}, is not in view`, isCommon: true };
      const outcome = "cause" in found ? found : (this.guards[index].doubt(found, time) ?? found);
      if ("cause" in outcome) reading.unseen.push(outcome);
      else reading.robots.push({ id, ...outcome });
    }
    if (fitted) {
      const anchors = [...watch.errors].map(([id, error]) => ({ id, error }));
      const misfit = Math.hypot(...fitted.errors) / Math.sqrt(fitted.errors.length);
      const middle = fitted.view.pixelOf(meanOf(setup.anchors.map(({ at }) => at)));
      reading.calibration = { error: Math.max(misfit, fitted.doubtAt(middle) || 0), anchors };
    }
    return reading;
  }
}
