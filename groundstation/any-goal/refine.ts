import { ranks } from "../coordination/precedence.ts";
import { arrival, freeRunOf } from "../coordination/rehearsal.ts";
import type { FreeSpace } from "../maps/free-space.ts";
import type { Point } from "../maps/map.ts";
import type { Segment } from "../plan/plan.ts";
import { plannedRadius, TOUCH } from "../roadmap/room.ts";
import { roundCorners } from "../routes/corners.ts";
import { type IsClear, shorten } from "../routes/shorten.ts";
import type { Robot } from "../scenario/scenario.ts";
import type { Parking } from "./parking.ts";
import type { Task } from "./task.ts";

/**
 * Turns roadmap paths into routes. Turpin et al., section 3.6: whatever is new in a route keeps clear of the starts of
 * robots later in the order and the goals of robots earlier in it, so the order still holds.
 */
export function refine({ space, robots }: Task, parking: Parking, order: number[]): Segment[][] {
  const rank = ranks(order);
  return robots.map((robot, mover) => {
    const isOccupied = (terminal: number): boolean =>
      rank[parking.owner(terminal)] > rank[mover] ? parking.isStart(terminal) : parking.isEnd(terminal);
    const missesRobots: IsClear = (a, b, slack) => !parking.inTheWay(mover, a, b, slack).some(isOccupied);
    return routeAlong(space, robot, parking.trips[mover].path, missesRobots);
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
    space.clearanceAlong(a, b, radius + slack) >= radius + slack - TOUCH && missesRobots(a, b, slack);
  return roundCorners(shorten(path, 4 * radius, isClear), robot, isClear, space);
}
