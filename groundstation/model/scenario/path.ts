// A robot's `path` as it is written, to lines and arcs.

import * as z from "zod";
import { wrap } from "../../../planner-core/math.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { faultAt, type KeyPath, type Source, valueAt } from "../../base/input/source.ts";
import { mustBe, onlyKeys, validate } from "../../base/input/validate.ts";
import { angle, MAX_COORDINATE, point } from "../maps/limits.ts";
import { arcBetween, STRAIGHT, tightestArc } from "./arcs.ts";
import type { Curve, Robot } from "./scenario.ts";
import { pointOn } from "./segments.ts";
import { thinLines } from "./thin-path.ts";

/** Metres by which the arcs that stand for a clothoid may differ from it. */
const CLOTHOID_ERROR = 1e-4;
/** Radians. A robot finds its place on an arc only within half a turn. */
const LONGEST_ARC = 2;
const MOST_CURVES = 20_000;
/** Metres. Points that are closer are the same. */
const SAME = 1e-9;

const length = z.number().min(1e-6).max(MAX_COORDINATE);
const LINE = onlyKeys({ line: length });
const ARC = onlyKeys({ arc: angle, radius: z.number().min(0.001).max(MAX_COORDINATE) });
const CLOTHOID = onlyKeys({ clothoid: length, curvature: z.number().min(-1000).max(1000) });
export const STEP_FORMS = [LINE, ARC, CLOTHOID] as const;
const NO_FORM: z.ZodType<Point> = z.never(
  mustBe("a point [x, y], { line }, { arc, radius } or { clothoid, curvature }"),
);

/** A curve, and the position in the list of the step that made it. */
export interface Step extends Curve {
  item: number;
}

/** `robot.heading` is the direction of a first step that has none of its own. */
export function readPath(source: Source, at: KeyPath, robot: Robot, cornerCut: number): Step[] {
  const items = valueAt(source.data, at) as unknown[];
  const steps: Step[] = [];
  let [x, y] = validate(point, source, [...at, 0]);
  let [heading, curvature] = [robot.heading, 0];
  for (let item = 1; item < items.length; item++) {
    const add = (bend: number, length: number): void => {
      const parts = Math.max(1, Math.ceil((Math.abs(bend) * length) / LONGEST_ARC));
      if (steps.length + parts > MOST_CURVES)
        throw faultAt(source, [...at, item], `a path has at most ${MOST_CURVES} lines and arcs`);
      for (let part = 0; part < parts && length > SAME; part++) {
        const step = { x, y, heading, curvature: bend, length: length / parts, item };
        steps.push(step);
        [x, y] = pointOn(step, step.length);
        heading = wrap(heading + bend * step.length);
      }
      curvature = bend;
    };
    const read = <Form>(schema: z.ZodType<Form>): Form => validate(schema, source, [...at, item]);
    const has = (key: string): boolean => valueAt(items[item], [key]) !== undefined;
    if (has("line")) add(0, read(LINE).line);
    else if (has("arc")) {
      const { arc, radius } = read(ARC);
      add(Math.sign(arc) / radius, Math.abs(arc) * radius);
    } else if (has("clothoid")) {
      const given = read(CLOTHOID);
      followClothoid(curvature, given.curvature, given.clothoid, add);
      curvature = given.curvature;
    } else {
      const to = read(Array.isArray(items[item]) ? point : NO_FORM);
      if (distance([x, y], to) <= SAME) continue;
      heading = Math.atan2(to[1] - y, to[0] - x);
      add(0, distance([x, y], to));
      [x, y] = to;
    }
  }
  const joined = joinLines(steps);
  return [joined, thinLines(joined, cornerCut), thinLines(joined, 2 * cornerCut)]
    .map((all) =>
      easeCorners(
        all.map((step) => ({ ...step })),
        robot,
        cornerCut,
      ),
    )
    .reduce((best, other) => (other.length > 0 && countCorners(other) < countCorners(best) ? other : best));
}

const countCorners = (steps: Step[]): number =>
  steps.filter((step, at) => at > 0 && Math.abs(turnBetween(steps[at - 1], step)) > STRAIGHT).length;

/** Two arcs for each part, whose curvatures are chosen so that they end with its heading and, to third order, its place. */
function followClothoid(from: number, to: number, length: number, add: (bend: number, length: number) => void): void {
  const sharpness = (to - from) / length;
  const longest = Math.min(
    Math.cbrt((100 * CLOTHOID_ERROR) / Math.abs(sharpness)),
    0.5 / Math.max(Math.abs(from), Math.abs(to)),
  );
  const parts = Math.max(1, Math.ceil(length / longest));
  const step = length / parts;
  for (let part = 0; part < parts; part++) {
    const middle = from + sharpness * step * (part + 0.5);
    for (const side of [-1, 1]) add(middle + (side * sharpness * step) / 3, step / 2);
  }
}

const turnBetween = (one: Curve, next: Curve): number => wrap(next.heading - one.heading - one.curvature * one.length);
const areLines = (one: Curve | undefined, next: Curve): boolean => one?.curvature === 0 && next.curvature === 0;

function joinLines(steps: Step[]): Step[] {
  const joined: Step[] = [];
  for (const step of steps) {
    const last = joined[joined.length - 1];
    if (
      areLines(last, step) &&
      Math.abs(turnBetween(last, step)) * step.length < SAME &&
      Math.cos(turnBetween(last, step)) > 0
    )
      last.length += step.length;
    else joined.push(step);
  }
  return joined;
}

/** Rounds each corner between two lines that an arc worth driving cuts by no more than `cut`. */
function easeCorners(steps: Step[], robot: Robot, cut: number): Step[] {
  const eased: Step[] = [];
  steps.forEach((step, index) => {
    const last = eased[eased.length - 1];
    const turn = areLines(last, step) ? turnBetween(last, step) : 0;
    const tangent = Math.tan(Math.abs(turn) / 2);
    const room = Math.min(last?.length, index + 1 < steps.length ? step.length / 2 : step.length);
    const radius = Math.min(room, cut / Math.tan(Math.abs(turn) / 4)) / tangent;
    if (Math.abs(turn) <= STRAIGHT || !(radius >= tightestArc(robot))) {
      eased.push(step);
      return;
    }
    const taken = radius * tangent;
    const arc = arcBetween([step.x, step.y], last.heading, turn, radius);
    last.length -= taken;
    if (last.length <= SAME) eased.pop();
    const [x, y] = pointOn(step, taken);
    eased.push({ ...arc, item: last.item });
    if (step.length - taken > SAME) eased.push({ ...step, x, y, length: step.length - taken });
  });
  return eased;
}

/** The first place where a car cannot follow its path, and why. */
export function carFault(
  steps: Step[],
  { turningRadius = 0 }: Robot,
): { step: Step; item: number; cause: string } | undefined {
  for (const [index, step] of steps.entries()) {
    const turn = index > 0 ? Math.abs(turnBetween(steps[index - 1], step)) : 0;
    const limit = `the car's turningRadius of ${turningRadius} m`;
    if (turn > STRAIGHT) {
      const cause = `has a corner of ${((turn * 180) / Math.PI).toPrecision(3)}°; round it to ${limit} with an arc, or raise cornerCut`;
      return { step, item: steps[index - 1].item, cause };
    }
    if (Math.abs(step.curvature) * turningRadius > 1 + 1e-9) {
      const cause = `bends with a radius of ${Number((1 / Math.abs(step.curvature)).toPrecision(3))} m, less than ${limit}`;
      return { step, item: step.item, cause };
    }
  }
  return undefined;
}
