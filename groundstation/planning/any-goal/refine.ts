import type { Point } from "../../base/geometry/point.ts";
import type { FreeSpace } from "../../model/maps/free-space.ts";
import type { Segment } from "../../model/plan/plan.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { plannedRadius, TOUCH } from "../../model/scenario/size.ts";
import { ranks } from "../coordination/precedence.ts";
import { arrival, freeRunOf } from "../coordination/rehearsal.ts";
import { roundCorners } from "../routes/corners.ts";
import { type IsClear, shorten } from "../routes/shorten.ts";
import type { Parking } from "./parking.ts";

/** Turns roadmap paths into routes, for which the order still holds. */
export function refine(space: FreeSpace, robots: Robot[], parking: Parking<Point>, order: number[]): Segment[][] {
  const rank = ranks(order);
  return robots.map((robot, mover) => {
    return routeAlong(space, robot, parking.trips[mover].path, parking.keepsOrder(mover, rank));
  });
}

/** How long a roadmap path takes once refined, with nobody else about. */
export const timeAlone = (space: FreeSpace, robot: Robot, path: Point[]): number =>
  arrival(
    freeRunOf(
      routeAlong(space, robot, path, () => true),
      robot,
    ),
  );

function routeAlong(space: FreeSpace, robot: Robot, path: Point[], missesRobots: IsClear): Segment[] {
  const radius = plannedRadius(robot);
  const isClear: IsClear = (a, b, slack) =>
    space.clearanceAlong(a, b, radius + slack, radius + slack - TOUCH) >= radius + slack - TOUCH &&
    missesRobots(a, b, slack);
  return roundCorners(shorten(path, 4 * radius, isClear), robot, isClear, space);
}
