// Keeps the view true to the anchors from frame to frame.

import { listSome } from "../base/errors.ts";
import { distance } from "../base/geometry/distance.ts";
import type { Point } from "../base/geometry/point.ts";
import type { Anchor } from "../robots/fleet/camera.ts";
import { meanOf, type SeenMarker } from "./detection/frame.ts";
import type { FittedView, SeenAnchor } from "./geometry/fit-view.ts";
import { fitSquare } from "./geometry/square.ts";
import { areInLine, FEWEST_ANCHORS, type Survey, survey } from "./geometry/survey.ts";
import type { Size } from "./geometry/view.ts";

/** Pixels by which an anchor's centre may seem to move while nothing does. */
const STILL = 0.8;
/** Pixels by which a corner's average must have changed, for a new survey to be worth its time. */
const DRIFT = 0.15;
/** With fewer anchors in their places, a bump of the camera could go unnoticed. */
const FEWEST_WITNESSES = 2;
/** Frames over which an anchor's corners are averaged. */
const AVERAGED = 64;
/** Seconds: between surveys that fail, for which a bump is told, and until an anchor that is out of place counts as moved. */
const [RETRY, TOLD, MOVED] = [0.5, 5, 1];

interface Remembered extends SeenAnchor {
  frames: number;
  /** Since when it has been seen elsewhere. */
  movedAt?: number;
}

export interface AnchorReading {
  /** Undefined if nothing may be tracked in this frame. */
  fitted?: FittedView;
  problems: string[];
}

export class AnchorWatch {
  /** Standard deviations of an anchor's place and heading from frame to frame, once they are known. */
  noise: { position: number; heading: number } | undefined;
  /** By marker: the metres between each anchor's measurement and the view. */
  errors = new Map<number, number>();
  private readonly known = new Map<number, Remembered>();
  private survey: Survey = { used: [] };
  private surveyed = new Map<number, Point[]>();
  private size: Size = { width: 0, height: 0 };
  /** Frames since the camera last moved, and the next at which it surveys again. */
  private frames = 0;
  private due = 0;
  private failedAt = -Infinity;
  private bumpedAt = -Infinity;
  private readonly scatter = { count: 0, position: 0, heading: 0 };

  constructor(
    private readonly anchors: readonly Anchor[],
    private readonly height: number | undefined,
  ) {}

  /** `markers` has each id at most once. */
  read(markers: ReadonlyMap<number, SeenMarker>, size: Size, time: number): AnchorReading {
    const { anchors, height, known } = this;
    if (anchors.length < FEWEST_ANCHORS)
      return {
        problems: [
          `too few anchors: the camera needs ${FEWEST_ANCHORS} or more, and the fleet file has ${anchors.length}`,
        ],
      };
    if (areInLine(anchors)) return { problems: ["the anchors lie in a line; spread them round the floor's edge"] };
    if (height === undefined)
      return { problems: ["the camera's height is missing; measure it from the floor to the lens"] };
    const seen = anchors.flatMap((anchor) => {
      const corners = markers.get(anchor.marker)?.corners;
      return corners ? [{ ...anchor, corners }] : [];
    });
    const shiftOf = ({ marker, corners }: SeenAnchor): number =>
      distance(meanOf(corners), meanOf(known.get(marker)?.corners ?? corners));
    const moved = seen.filter((anchor) => shiftOf(anchor) > STILL);
    const witnesses = seen.filter((anchor) => known.has(anchor.marker) && !moved.includes(anchor));
    // A camera that turns about one anchor hardly moves those near it, so two that move together are enough.
    const isBumped =
      moved.filter(({ marker }) => !this.hasBeenMoved(marker, time)).length >= 2 ||
      (moved.length > 0 && moved.length >= witnesses.length);
    const isResized = size.width !== this.size.width || size.height !== this.size.height;
    if (isBumped || isResized) {
      if (isBumped && this.survey.fitted) this.bumpedAt = time;
      this.forget(size);
    }
    for (const anchor of seen) this.remember(anchor, known.has(anchor.marker) && moved.includes(anchor), time);

    const { fitted } = this.survey;
    if (!fitted && known.size < FEWEST_ANCHORS) return { problems: [this.tooFew(seen, FEWEST_ANCHORS, time)] };
    if (fitted && witnesses.length < FEWEST_WITNESSES)
      return { problems: [this.tooFew(witnesses, FEWEST_WITNESSES, time)] };
    if (fitted ? this.frames++ >= this.due && this.hasDrifted() : time - this.failedAt >= RETRY)
      this.surveyAgain(height, time);
    const problems = [
      this.survey.problem,
      time - this.bumpedAt < TOLD &&
        (this.survey.fitted ? "the camera has moved, and was solved anew" : "the camera has moved"),
      ...[...known.keys()].map(
        (marker) =>
          this.hasBeenMoved(marker, time) && `anchor ${marker} has been moved; put it back, or measure it again`,
      ),
    ];
    return { fitted: this.survey.fitted, problems: problems.filter((problem) => typeof problem === "string") };
  }

  /** Whether the anchors are no longer those of the last survey, where it had them. */
  private hasDrifted(): boolean {
    return [...this.known.values()].some(({ marker, corners }) =>
      corners.some((corner, at) => !(distance(corner, this.surveyed.get(marker)?.[at] ?? [NaN, NaN]) < DRIFT)),
    );
  }

  private hasBeenMoved(marker: number, time: number): boolean {
    return time - (this.known.get(marker)?.movedAt ?? time) >= MOVED;
  }

  private forget(size: Size): void {
    this.size = { width: size.width, height: size.height };
    this.known.clear();
    this.survey = { used: [] };
    this.errors = new Map();
    this.frames = this.due = 0;
  }

  private remember(anchor: SeenAnchor, isMoved: boolean, time: number): void {
    const old = this.known.get(anchor.marker);
    if (!old) {
      this.known.set(anchor.marker, { ...anchor, frames: 1 });
      this.due = 0;
    } else if (isMoved) old.movedAt ??= time;
    else {
      old.movedAt = undefined;
      if (old.frames >= AVERAGED / 8) this.noteScatter(old.corners, anchor.corners);
      old.frames = Math.min(AVERAGED, old.frames + 1);
      const toward = (from: number, to: number): number => from + (to - from) / old.frames;
      old.corners = old.corners.map(([x, y], at) => [
        toward(x, anchor.corners[at][0]),
        toward(y, anchor.corners[at][1]),
      ]);
    }
  }

  private noteScatter(...pair: Point[][]): void {
    const view = this.survey.fitted?.view;
    if (!view) return;
    const [usual, now] = pair.map((corners) => fitSquare(corners.map((corner) => view.placeOf(corner))));
    const { scatter } = this;
    scatter.count = Math.min(8 * AVERAGED, scatter.count + 1);
    scatter.position += (((now.x - usual.x) ** 2 + (now.y - usual.y) ** 2) / 2 - scatter.position) / scatter.count;
    scatter.heading += (Math.sin(now.heading - usual.heading) ** 2 - scatter.heading) / scatter.count;
    if (scatter.count >= AVERAGED / 2)
      this.noise = { position: Math.sqrt(scatter.position), heading: Math.sqrt(scatter.heading) };
  }

  private surveyAgain(height: number, time: number): void {
    this.survey = survey([...this.known.values()], this.size, height, this.survey.fitted?.view);
    const { fitted, used } = this.survey;
    this.surveyed = new Map([...this.known].map(([marker, { corners }]) => [marker, corners]));
    this.errors = new Map(used.map(({ marker }, at) => [marker, fitted?.errors[at] ?? 0]));
    this.due = this.frames + Math.min(AVERAGED, 1 + this.frames);
    if (!fitted) this.failedAt = time;
  }

  private tooFew(inView: readonly Anchor[], needed: number, time: number): string {
    const hidden = this.anchors.filter(({ marker }) => inView.every((anchor) => anchor.marker !== marker));
    const lead = time - this.bumpedAt < TOLD ? "the camera has moved, and " : "";
    return `${lead}too few anchors are in view: ${inView.length}, and it needs ${needed}; it does not see ${listSome(hidden.map(({ marker }) => String(marker)))}`;
  }
}
