// Decides whether the anchors in view give a view that can be trusted, and if not, why.

import { listSome, showPoint } from "../../base/errors.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { Anchor } from "../../robots/fleet/camera.ts";
import { meanOf } from "../detection/frame.ts";
import { type FittedView, fitView, isMirrored, type SeenAnchor } from "./fit-view.ts";
import { Part, type Size, type View } from "./view.ts";

export const FEWEST_ANCHORS = 4;
/** Anchors are in a line if they spread across it by less than this share of their spread along it. */
const THINNEST = 0.08;
/** Metres. An anchor that is further from its measurement spoils a view. */
const WORST_ERROR = 0.008;
/** The cost that a sound view may have: for each anchor, and besides. */
const [COST_EACH, COST_BESIDES] = [9, 12];
/** An anchor is to blame if the cost falls by so much without it, and by this much more than without any other. */
const [BLAME, CLEARLY] = [25, 9];
/** Pixels of doubt about a corner: the least and the most, and the factor on what the picture shows. */
const CORNER = { least: 0.08, most: 0.8, factor: 1.5 };
/** Only so many anchors are suspected, those that fit worst. */
const MOST_SUSPECTS = 8;
/** Degrees across the diagonal that a lens can have. */
const [NARROWEST, WIDEST] = [12, 140];

export interface Survey {
  /** Undefined if nothing may be tracked. */
  fitted?: FittedView;
  /** The anchors that it rests on. */
  used: SeenAnchor[];
  problem?: string;
}

export function areInLine(anchors: readonly Anchor[]): boolean {
  const [x, y] = meanOf(anchors.map(({ at }) => at));
  const sum = (term: (dx: number, dy: number) => number): number =>
    anchors.reduce((total, { at }) => total + term(at[0] - x, at[1] - y), 0);
  const [xx, xy, yy] = [sum((dx) => dx * dx), sum((dx, dy) => dx * dy), sum((_, dy) => dy * dy)];
  const skew = Math.hypot(xx - yy, 2 * xy);
  return !(xx + yy - skew > THINNEST ** 2 * (xx + yy + skew));
}

const isSound = (fitted: FittedView | undefined): fitted is FittedView =>
  fitted !== undefined &&
  Math.max(...fitted.errors) <= WORST_ERROR &&
  fitted.cost <= COST_BESIDES + COST_EACH * fitted.errors.length;

export const markersOf = (anchors: readonly Anchor[]): string => listSome(anchors.map(({ marker }) => String(marker)));

/** `anchors` are the four or more in view. `from` is the last view, if the camera has not moved since. */
export function survey(anchors: SeenAnchor[], size: Size, height: number, from?: View): Survey {
  const refuse = (problem: string): Survey => ({ used: [], problem });
  if (areInLine(anchors))
    return refuse(`the anchors in view (${markersOf(anchors)}) lie in a line; spread them round the floor's edge`);
  // Any four centres fit some view, so the shapes must show a wrong measurement. How far they can be trusted shows in a
  // view that goes by them alone.
  const byShapes = fitView(anchors, size, { height, from, corner: CORNER.most / 4, tapeDoubt: 1 });
  const options = {
    height,
    corner: Math.max(CORNER.least, Math.min(CORNER.most, CORNER.factor * (byShapes?.crookedness ?? Infinity))),
  };
  const whole = fitView(anchors, size, { ...options, from });
  const accept = (fitted: FittedView, used: SeenAnchor[], problem?: string): Survey => {
    const degrees = (fitted.view.fieldOfView * 180) / Math.PI;
    if (degrees >= NARROWEST && degrees <= WIDEST) return { fitted, used, problem };
    return refuse(
      `from a height of ${height} m the lens would see ${degrees.toFixed(0)}°; check the camera's height, and that the anchors are in metres`,
    );
  };
  if (isSound(whole) && whole.cost < BLAME) return accept(whole, anchors);

  const errorOf = (anchor: SeenAnchor): number => whole?.errors[anchors.indexOf(anchor)] ?? 0;
  const [best, second] = anchors
    .toSorted((a, b) => errorOf(b) - errorOf(a))
    .slice(0, MOST_SUSPECTS)
    .flatMap((suspect) => {
      const rest = anchors.filter((anchor) => anchor !== suspect);
      const fitted = areInLine(rest) ? undefined : fitView(rest, size, options);
      return fitted ? [{ suspect, rest, fitted }] : [];
    })
    .sort((a, b) => a.fitted.cost - b.fitted.cost);
  const isBlamed = isSound(best?.fitted) && (whole?.cost ?? Infinity) - best.fitted.cost > BLAME;
  if (!isBlamed && isSound(whole)) return accept(whole, anchors);

  const anyHeight = fitView(anchors, size, { ...options, heightDoubt: 100 });
  if (
    isSound(anyHeight) &&
    anyHeight.cost + BLAME < (whole?.cost ?? Infinity) &&
    !(isBlamed && best.fitted.cost < anyHeight.cost)
  )
    return refuse(
      `the camera's height is given as ${height} m, but the picture fits about ${anyHeight.view.parts[Part.Z].toFixed(2)} m; measure it again`,
    );
  if (isBlamed) {
    const { suspect, rest, fitted } = best;
    const shown: Point = meanOf(suspect.corners.map((corner) => fitted.view.placeOf(corner)));
    const cause =
      distance(shown, suspect.at) > WORST_ERROR
        ? `anchor ${suspect.marker} is given as ${showPoint(suspect.at)}, but the others put it near ${showPoint(shown.map((value) => Number(value.toFixed(2))))}; measure it again`
        : `anchor ${suspect.marker} does not look square; lay it flat, and print it without stretching`;
    const isClear = rest.length >= FEWEST_ANCHORS && !(second?.fitted.cost < fitted.cost + CLEARLY);
    return isClear
      ? accept(fitted, rest, `${cause}; until then it is left out`)
      : refuse(`the anchors do not fit together; most likely ${cause}`);
  }
  if (isMirrored(anchors, size))
    return refuse(
      "the anchors' measurements are mirrored: seen from above, the y axis must be to the left of the x axis",
    );
  return refuse(
    `the anchors (${markersOf(anchors)}) do not fit together; check each one's number and measurement, and the camera's height`,
  );
}
