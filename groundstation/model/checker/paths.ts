import type { Curve } from "../scenario/scenario.ts";
import { type FaultList, place, TOLERANCE } from "./faults.ts";
import { distanceBetween, type Pose, poseAlong } from "./geometry.ts";
import type { Track } from "./motion.ts";

/** Checks that a robot with a path drives all of it and nothing else. Lines and arcs that share three points are the same. */
export function checkPath({ robot, legs }: Track, faults: FaultList): void {
  if (!robot.path) return;
  const route = legs.flatMap((leg) => leg.route);
  const joints = [...jointsOf(route), ...jointsOf(robot.path)].sort((a, b) => a - b);
  const [onRoute, onPath] = [route, robot.path].map((curves) => walker(curves, legs[0].before));
  let last = 0;
  for (const joint of joints) {
    for (const s of [(last + joint) / 2, joint]) {
      const [driven, given] = [onRoute(s), onPath(s)];
      if (distanceBetween(driven, given) <= TOLERANCE) continue;
      faults.add("shape", `${robot.id} is at ${place(driven)} where its path is at ${place(given)}`);
      return;
    }
    last = joint;
  }
}

function jointsOf(curves: Curve[]): number[] {
  let s = 0;
  return curves.map(({ length }) => (s += length));
}

/** Gives the poses at distances that only grow. */
function walker(curves: Curve[], start: Pose): (s: number) => Pose {
  let [index, from] = [0, 0];
  return (s) => {
    for (; index + 1 < curves.length && s > from + curves[index].length; index++) from += curves[index].length;
    return curves.length > 0 ? poseAlong(curves[index], Math.min(s - from, curves[index].length)) : start;
  };
}
