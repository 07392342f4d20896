// A column's line through its passages. It is pulled taut, and leaves room for the columns to its left and right, so that
// columns run side by side. Where a passage is too narrow for that they close up, until all are one.
import { between, distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { TOUCH } from "../../model/scenario/size.ts";
import { type IsClear, shorten } from "../routes/shorten.ts";
import { fewCorners, type Portal, pullTaut } from "../routes/taut.ts";
import type { Stage } from "./columns.ts";
import { type Passages, sidesOf } from "./graph.ts";
import { SAMPLED, type Skeleton, vertexOf } from "./skeleton.ts";

/** A cut across a passage: from one wall to the middle, which is `room` from both, and on to the other. */
export interface Section {
  left: Point;
  middle: Point;
  right: Point;
  room: number;
}

/** Sections are at most this share of their room apart. */
const STEP = 0.2;
/** In radii: between columns, and by which a corner may stand off the curve that it stands for. */
export const PITCH = 3;
const BULGE = 0.7;
/** In radii: columns that are closer than this hold each other up. */
const ABREAST = 2.3;
/** Columns close up over a way of about this many times their width. */
const TAPER = 1;

export class Lanes {
  private readonly sections = new Map<number, Section[]>();
  private readonly lanes = new Map<string, Point[]>();
  /** For the points of the lane that is being laid: the row of columns that each is in. */
  private readonly rows = new Map<Point, { stage: Stage; pitch: number }>();
  private readonly wallRoom: number;
  private readonly pitch: number;

  /** Lanes run from beside one of the `ends` to beside the other. */
  constructor(
    private readonly skeleton: Skeleton,
    private readonly passages: Passages,
    private readonly ends: [Point, Point],
    margin: number,
  ) {
    this.wallRoom = SAMPLED * skeleton.radius + margin;
    this.pitch = PITCH * skeleton.radius;
  }

  of(path: Stage[]): Point[] {
    const key = JSON.stringify(path);
    const lane = this.lanes.get(key) ?? this.lay(path);
    this.lanes.set(key, lane);
    return lane;
  }

  sectionsOf(arc: number): Section[] {
    const { skeleton } = this;
    const sections =
      this.sections.get(arc) ??
      sidesOf(skeleton, this.passages, arc).flatMap((side) => {
        const [left, right] = [skeleton.site(skeleton.leftOf(side)), skeleton.site(skeleton.rightOf(side))];
        const [from, to] = [skeleton.centre(vertexOf(side)), skeleton.centre(vertexOf(skeleton.across[side]))];
        const steps = Math.ceil(distance(from, to) / ((STEP * distance(left, right)) / 2));
        return Array.from({ length: Math.max(1, steps) }, (_, step) => {
          const middle = between(from, to, step && step / steps);
          return { left, middle, right, room: distance(middle, left) };
        });
      });
    this.sections.set(arc, sections);
    return sections;
  }

  private lay(path: Stage[]): Point[] {
    const { space, radius } = this.skeleton;
    const [start, goal] = this.ends;
    this.rows.clear();
    const isClear: IsClear = (a, b) => space.clearanceAlong(a, b, radius) >= radius - TOUCH;
    const all = path.flatMap((stage) => this.sectionsOf(stage.arc).map((section) => ({ section, stage })));
    // An end that lies in the free disc round a section's middle needs none of the sections up to that one.
    const holds = (place: Point) => (each: { section: Section }) =>
      distance(place, each.section.middle) < each.section.room - radius;
    const cuts = all.slice(all.findLastIndex(holds(start)) + 1, Math.max(0, all.findIndex(holds(goal))) || undefined);
    const portals = cuts.map(({ section, stage }) => this.portalOf(section, stage));
    const centred = pullTaut(start, portals, goal);
    const from = this.beside(start, centred[1], cuts[0]?.stage ?? path[0], 1);
    const to = this.beside(goal, centred[centred.length - 2], cuts.at(-1)?.stage ?? path[0], -1);
    const taut = pullTaut(from, portals, to);
    const spread = taut.flatMap((point, at) => [
      ...this.fanOut(point, taut[at - 1], -1),
      point,
      ...this.fanOut(point, taut[at + 1], 1),
    ]);
    const lane = fewCorners(spread, BULGE * radius, isClear);
    if (lane.every((point, at) => at === 0 || isClear(lane[at - 1], point, 0))) return lane;
    return shorten([start, ...all.map(({ section }) => section.middle), goal], 4 * radius, isClear);
  }

  /** Pulled taut, columns would close up all the way to a door. This is a point near it at which they are still apart, if there is room. */
  private fanOut(door: Point, far: Point | undefined, way: number): Point[] {
    const { space, radius } = this.skeleton;
    const [here, there] = [this.rows.get(door), far && this.rows.get(far)];
    if (!far || !here || !there || here.pitch >= ABREAST * radius || here.stage.columns === 1) return [];
    const [length, width] = [distance(door, far), (here.stage.columns - 1) * this.pitch];
    const step = TAPER * width + this.wallRoom;
    for (let along = step; along < length / 2 - radius; along += step) {
      const point = between(door, far, along / length);
      const pitch = here.pitch + ((there.pitch - here.pitch) * along) / length;
      const middle = shifted(point, door, far, -way * leftOf(here.stage) * pitch);
      const wanted = this.wallRoom + width / 2;
      if (space.clearance(...middle, wanted) < wanted) continue;
      const apart = shifted(middle, door, far, way * leftOf(here.stage) * this.pitch);
      const isClear = [door, far].every((end) => space.clearanceAlong(end, apart, radius) >= radius);
      return isClear ? [apart] : [];
    }
    return [];
  }

  /** The distance between columns whose outer two are at most `width` apart. */
  private pitchIn(width: number, columns: number): number {
    return Math.max(0, Math.min(this.pitch, width / Math.max(1, columns - 1)));
  }

  private portalOf({ left, middle, right, room }: Section, stage: Stage): Portal {
    const { column, columns } = stage;
    const share = Math.min(1, this.wallRoom / room);
    const from = between(left, middle, share);
    const to = between(right, middle, share);
    const width = distance(from, to);
    // Before and behind a door the cut is wider than the door, and columns that filled it would have to swerve.
    const row = { stage, pitch: this.pitchIn(distance(left, right) - 2 * this.wallRoom, columns) };
    const step = width && row.pitch / width;
    const portal = { left: between(from, to, column * step), right: between(to, from, (columns - 1 - column) * step) };
    this.rows.set(portal.left, row).set(portal.right, row);
    return portal;
  }

  /** The column's place in a row through an end of the way. `way` is 1 if it travels from there towards `next`, and else -1. */
  private beside(end: Point, next: Point, stage: Stage, way: number): Point {
    const room = this.skeleton.space.clearance(...end, this.wallRoom + stage.columns * this.pitch);
    const pitch = this.pitchIn(2 * (room - this.wallRoom), stage.columns);
    const place = shifted(end, end, next, way * leftOf(stage) * pitch);
    this.rows.set(place, { stage, pitch });
    return place;
  }
}

/** How many columns' distances a column is to the left of their middle. */
const leftOf = ({ column, columns }: Stage): number => (columns - 1) / 2 - column;

/** A point moved to the left of the direction from a to b. */
function shifted([x, y]: Point, a: Point, b: Point, left: number): Point {
  const scale = left / (distance(a, b) || 1);
  return [x - scale * (b[1] - a[1]), y + scale * (b[0] - a[0])];
}
