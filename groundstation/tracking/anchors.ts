// Keeps the view true to the anchors from frame to frame. A survey only ever has anchors as one pose of the camera saw them.
import { between, distance } from "../base/geometry/distance.ts";
import type { Point } from "../base/geometry/point.ts";
import { median } from "../base/statistics.ts";
import type { Anchor } from "../robots/fleet/camera.ts";
import { meanOf, type SeenMarker } from "./detection/frame.ts";
import type { FittedView, SeenAnchor } from "./geometry/fit-view.ts";
import { fitSquare } from "./geometry/square.ts";
import { areInLine, FEWEST_ANCHORS, markersOf, type Survey, survey } from "./geometry/survey.ts";
import type { Size } from "./geometry/view.ts";
import { Scatter } from "./scatter.ts";

/** An anchor has moved if its centre has by this share of the picture's diagonal, which is 0.8 pixels of 1280 by 720. */
const STILL = 5.5e-4;
/** In a noisy picture it takes so many usual shifts, up to so many times that. */
const [SHIFTS, NOISIEST] = [3.5, 3];
/** The anchors that are in their places must span this share of them all, or a turn of the camera could go unnoticed. */
const LEAST_SPAN = 0.4;
/** No lens sees so many times its height to every side. */
const WIDEST = 10;
/** Metres from its measurement, within which a moved anchor has been put back. */
const PUT_BACK = 0.005;
/** The frames after which it surveys again, from the anchors' averages. */
const REFINED = [8, 64];
/** Seconds: until a survey that failed is tried on a changed picture, and on the same; for which a bump is told; and until an anchor that is out of place counts as moved. */
const [RETRY, RETRY_SAME, TOLD, MOVED] = [0.5, 10, 5, 1];

/** `corners` are the average of its frames, and `centre` is where it was in the first. */
interface Placed extends SeenAnchor {
  centre: Point;
  frames: number;
}

export interface AnchorReading {
  /** Undefined if nothing may be tracked in this frame. */
  fitted?: FittedView;
  problems: string[];
}

const spanOf = (anchors: readonly Anchor[]): number =>
  Math.max(0, ...anchors.flatMap((a) => anchors.map((b) => distance(a.at, b.at))));
const placed = (anchor: SeenAnchor): Placed => ({ ...anchor, centre: meanOf(anchor.corners), frames: 1 });

export class AnchorWatch {
  readonly scatter = new Scatter();
  /** By marker: the metres between each used anchor's measurement and the view. */
  errors = new Map<number, number>();
  /** By marker: the anchors of the last survey, each one's last sighting, and since when one has been out of its place. */
  private surveyed = new Map<number, Placed>();
  private readonly last = new Map<number, Point[]>();
  private readonly movedAt = new Map<number, number>();
  private survey: Survey = { used: [] };
  private size: Size = { width: 0, height: 0 };
  private readonly fault: string | undefined;
  private frames = 0;
  private surveyedAt = -Infinity;
  private bumpedAt = -Infinity;

  constructor(
    private readonly anchors: readonly Anchor[],
    private readonly height: number | undefined,
  ) {
    this.fault = this.faultInFile();
  }

  /** `markers` has each id at most once. */
  read(markers: ReadonlyMap<number, SeenMarker>, { width, height }: Size, time: number): AnchorReading {
    if (this.fault) return { problems: [this.fault] };
    if (width !== this.size.width || height !== this.size.height) this.dropView();
    this.size = { width, height };
    const seen = this.anchors.flatMap((anchor) => {
      const corners = markers.get(anchor.marker)?.corners;
      return corners ? [{ ...anchor, corners }] : [];
    });
    let lack = this.survey.fitted && this.follow(seen, this.survey.fitted, time);
    if (!this.survey.fitted) lack = this.begin(seen, time);
    this.scatter.noteShifts(seen.flatMap((anchor) => this.stepOf(anchor) ?? []));
    for (const { marker, corners } of seen) this.last.set(marker, corners);

    const fitted = lack ? undefined : this.survey.fitted;
    const isBumped = time - this.bumpedAt < TOLD;
    const problems = [
      lack ? `${isBumped ? "the camera has moved, and " : ""}${lack}` : this.survey.problem,
      isBumped && fitted && "the camera has moved, and was solved anew",
      ...[...this.movedAt].map(
        ([marker, at]) => time - at >= MOVED && `anchor ${marker} has been moved; put it back, or measure it again`,
      ),
    ];
    return { fitted, problems: problems.filter((problem) => typeof problem === "string") };
  }

  private faultInFile(): string | undefined {
    const { anchors } = this;
    if (anchors.length < FEWEST_ANCHORS)
      return `too few anchors: the camera needs ${FEWEST_ANCHORS} or more, and has ${anchors.length}; lay them, and give their places`;
    if (areInLine(anchors)) return "the anchors lie in a line; spread them round the floor's edge";
    const middle = meanOf(anchors.map(({ at }) => at));
    if (this.height !== undefined && median(anchors.map(({ at }) => distance(at, middle))) > WIDEST * this.height)
      return `anchors that are up to ${spanOf(anchors).toFixed(0)} m apart cannot be seen from a height of ${this.height} m; both must be in metres`;
    return this.height === undefined
      ? "the camera's height is missing; measure it from the floor to the lens"
      : undefined;
  }

  /** With a view: drops it if the camera has moved. Tells what is lacking, if that could go unnoticed. */
  private follow(seen: SeenAnchor[], { view }: FittedView, time: number): string | undefined {
    const { surveyed, movedAt } = this;
    const { used } = this.survey;
    const squareOf = (corners: Point[]) => fitSquare(corners.map((corner) => view.placeOf(corner)));
    const isUsed = ({ marker }: Anchor): boolean => used.some((anchor) => anchor.marker === marker);
    const judged = seen.filter((anchor) => isUsed(anchor) && !this.hasBeenMoved(anchor, time));
    // Anchors that are close together move less when the camera turns.
    const nearness = Math.min(1, (1.5 * spanOf(judged)) / spanOf(used));
    const moved = judged.filter((anchor) => this.hasShifted(anchor, Math.max(LEAST_SPAN, nearness)));
    const witnesses = judged.filter((anchor) => !moved.includes(anchor));
    const isSure = spanOf(witnesses) >= LEAST_SPAN * spanOf(used);
    if (moved.length > (isSure ? 1 : 0)) {
      this.bumpedAt = time;
      for (const [marker, at] of movedAt) if (time - at < MOVED) movedAt.delete(marker);
      this.dropView();
      return undefined;
    }
    if (!isSure) return `too few anchors are in view to notice a bump; it does not see ${this.hiddenOf(seen)}`;

    for (const { marker } of moved) movedAt.set(marker, movedAt.get(marker) ?? time);
    for (const { marker, corners } of witnesses) {
      const old = surveyed.get(marker) as Placed;
      old.frames++;
      old.corners = old.corners.map((corner, at) => between(corner, corners[at], 1 / old.frames));
      movedAt.delete(marker);
      this.scatter.noteSquares(squareOf(this.last.get(marker) ?? corners), squareOf(corners));
    }
    // Those that have come into view, been put back, or been corrected, once they lie still.
    const fresh = seen.filter((anchor) => {
      if (judged.includes(anchor) || !((this.stepOf(anchor) ?? Infinity) < this.still())) return false;
      const { x, y } = squareOf(anchor.corners);
      return movedAt.has(anchor.marker)
        ? !this.hasShifted(anchor) || distance([x, y], anchor.at) < PUT_BACK
        : this.hasShifted(anchor);
    });
    const isDue = fresh.length > 0 && time - this.surveyedAt >= RETRY;
    for (const anchor of isDue ? fresh : []) {
      surveyed.set(anchor.marker, placed(anchor));
      movedAt.delete(anchor.marker);
    }
    if (REFINED.includes(++this.frames) || isDue) this.surveyAgain(time);
    return undefined;
  }

  /** Without a view: surveys this frame's anchors. Tells what is lacking for that. */
  private begin(seen: SeenAnchor[], time: number): string | undefined {
    const { movedAt, surveyed } = this;
    // Nothing can tell whether a moved anchor is back in its place. If it alone has moved again, that is taken on trust.
    const [stirred, another] = seen.filter((anchor) => (this.stepOf(anchor) ?? 0) > this.still());
    if (stirred && !another) movedAt.delete(stirred.marker);
    const usable = seen.filter(({ marker }) => !movedAt.has(marker));
    if (usable.length < FEWEST_ANCHORS) {
      const hidden = this.hiddenOf(seen);
      return `too few anchors are in view: it needs ${FEWEST_ANCHORS} in their places${hidden && `, and does not see ${hidden}`}`;
    }
    const hasChanged = usable.length !== surveyed.size || usable.some((anchor) => this.hasShifted(anchor));
    if (time - this.surveyedAt < (hasChanged ? RETRY : RETRY_SAME)) return undefined;
    this.surveyed = new Map(usable.map((anchor) => [anchor.marker, placed(anchor)]));
    this.frames = 0;
    this.surveyAgain(time);
    return undefined;
  }

  private surveyAgain(time: number): void {
    this.survey = survey([...this.surveyed.values()], this.size, this.height as number, this.survey.fitted?.view);
    const { fitted, used } = this.survey;
    this.errors = new Map(used.map(({ marker }, at) => [marker, fitted?.errors[at] ?? 0]));
    this.surveyedAt = time;
  }

  private dropView(): void {
    this.survey = { used: [] };
    this.surveyedAt = -Infinity;
  }

  /** Pixels by which a centre may seem to move while nothing does. `share` asks for less, as far as the noise allows. */
  private still(share = 1): number {
    const least = STILL * Math.hypot(this.size.width, this.size.height);
    return Math.max(share * least, Math.min(NOISIEST * least, SHIFTS * this.scatter.shift));
  }

  /** Since its survey, if it has had one. */
  private hasShifted({ marker, corners }: SeenAnchor, share = 1): boolean {
    const centre = this.surveyed.get(marker)?.centre;
    return !centre || distance(meanOf(corners), centre) > this.still(share);
  }

  /** Pixels since its last sighting. */
  private stepOf({ marker, corners }: SeenAnchor): number | undefined {
    const before = this.last.get(marker);
    return before && distance(meanOf(corners), meanOf(before));
  }

  private hasBeenMoved({ marker }: Anchor, time: number): boolean {
    return time - (this.movedAt.get(marker) ?? time) >= MOVED;
  }

  private hiddenOf(seen: readonly Anchor[]): string {
    return markersOf(this.anchors.filter(({ marker }) => seen.every((anchor) => anchor.marker !== marker)));
  }
}
