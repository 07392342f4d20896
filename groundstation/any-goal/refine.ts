import { ranks } from "../coordination/precedence.ts";
import type { Point } from "../maps/map.ts";
import type { Segment } from "../plan/plan.ts";
import { TOUCH } from "../roadmap/room.ts";
import { roundCorners } from "../routes/corners.ts";
import { shorten } from "../routes/shorten.ts";
import type { Parking } from "./parking.ts";
import type { Task } from "./task.ts";

/**
 * Turns roadmap paths into routes. Turpin et al., section 3.6: whatever is new in a route keeps clear of the starts of
 * robots later in the order and the goals of robots earlier in it, so the order still holds.
 */
export function refine({ space, robots }: Task, parking: Parking, order: number[]): Segment[][] {
  const rank = ranks(order);
  return robots.map((robot, mover) => {
    const radius = robot.radius + robot.margin;
    const isOccupied = (terminal: number): boolean =>
      rank[parking.owner(terminal)] > rank[mover] ? parking.isStart(terminal) : parking.isEnd(terminal);
    const isClear = (a: Point, b: Point, slack: number): boolean =>
      space.clearanceAlong(a, b, radius + slack) >= radius + slack - TOUCH &&
      !parking.inTheWay(mover, a, b, slack).some(isOccupied);
    return roundCorners(shorten(parking.trips[mover].path, 4 * radius, isClear), robot, isClear);
  });
}
