// The points of a finely sampled curve that were rounded on saving make it jagged.
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { thinOut } from "../../base/geometry/simplify.ts";
import type { Curve } from "./scenario.ts";
import { pointOn } from "./segments.ts";

/** Each run of lines without the points that lie within `tolerance` of the lines between those that stay. */
export function thinLines<Step extends Curve>(steps: Step[], tolerance: number): Step[] {
  const runs: Step[][] = [];
  for (const [at, step] of steps.entries()) {
    if (step.curvature === 0 && steps[at - 1]?.curvature === 0) runs[runs.length - 1].push(step);
    else runs.push([step]);
  }
  return runs.flatMap((run) => (run.length > 1 ? thinRun(run, tolerance) : run));
}

function thinRun<Step extends Curve>(run: Step[], tolerance: number): Step[] {
  const last = run[run.length - 1];
  const points = [...run.map(({ x, y }): Point => [x, y]), pointOn(last, last.length)];
  const places = new Map(points.map((point, at) => [point, at]));
  // A path that turns back on itself keeps to the line too.
  const goesOn = (from: Point, to: Point): boolean => {
    let furthest = 0;
    return points.slice(places.get(from), places.get(to)).every((point) => {
      furthest = Math.max(furthest, distance(from, point));
      return distance(from, point) >= furthest - tolerance;
    });
  };
  const kept = thinOut(points, tolerance, goesOn);
  return kept
    .slice(1)
    .map((to, at) => {
      const [x, y] = kept[at];
      return {
        ...run[(places.get(to) as number) - 1],
        x,
        y,
        heading: Math.atan2(to[1] - y, to[0] - x),
        length: distance([x, y], to),
      };
    })
    .filter(({ length }) => length > 0);
}
