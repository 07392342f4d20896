// Fixed paths for robots as they really stand.
import { wrap } from "../../../planner-core/math.ts";
import { centimetres, MissionError, showPoint } from "../../base/errors.ts";
import { distance } from "../../base/geometry/distance.ts";
import { validate } from "../../base/input/validate.ts";
import { point } from "../../model/maps/limits.ts";
import type { WorldMap } from "../../model/maps/map.ts";
import { addPaths, CAR_ASKEW, endsOf, readMoving } from "../../model/scenario/fixed-paths.ts";
import type { Robot, Scenario } from "../../model/scenario/scenario.ts";
import { checkParked, standingObstacle } from "../../planning/scheduling/obstacles.ts";
import type { MissionRequest } from "./request.ts";

/** In margins: how far from its path a robot may stand, and still be planned as if it were on it. */
export const ON_PATH = 0.75;

/** `placed` are the request's robots in its order. */
export function onPaths(
  request: MissionRequest,
  placed: Robot[],
  bystanders: Robot[],
  map: WorldMap,
): Pick<Scenario, "robots" | "goals" | "moving"> {
  const source = { file: "mission", data: request };
  const asWritten = placed.map((robot, index): Robot => {
    const { path, heading = request.defaults?.heading ?? 0 } = request.robots?.[index] ?? {};
    return path ? { ...robot, heading, start: validate(point, source, ["robots", index, "path", 0]) } : robot;
  });
  const robots = addPaths(asWritten, map, request.cornerCut, source).map((robot, index): Robot => {
    const { id, start, heading, margin, drive } = placed[index];
    const away = distance(start, robot.start);
    if (away > ON_PATH * margin)
      throw new MissionError(
        `robot ${id} stands ${centimetres(away)} from its path's start at ${showPoint(robot.start)}; take it there first`,
      );
    if (drive === "car" && Math.abs(wrap(heading - (robot.path?.[0]?.heading ?? heading))) > CAR_ASKEW)
      throw new MissionError(`robot ${id} is a car, and does not point along its path; turn it by hand`);
    return { ...robot, heading };
  });
  const moving = readMoving(request.moving, source) ?? [];
  checkParked(bystanders, moving);
  return { robots, goals: endsOf(robots), moving: [...moving, ...bystanders.map(standingObstacle)] };
}
