// What robots on fixed paths cannot ask to wait: things that stand, and things that keep to a timetable.
import { Slack } from "../../../planner-core/slots.ts";
import { lag, timeAt } from "../../../planner-core/trajectory.ts";
import { MissionError, showPoint } from "../../base/errors.ts";
import { distance, pointToSegment } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { Segment, ZoneSide } from "../../model/plan/plan.ts";
import type { MovingObstacle, Robot } from "../../model/scenario/scenario.ts";
import { chordsOf, pointAlong, routeLength } from "../../model/scenario/segments.ts";
import { type Size, TOUCH, tightRoom } from "../../model/scenario/size.ts";
import { findZones } from "../coordination/zones.ts";

/** The share of their margins that two things still keep where nothing else works. */
export const LEAST_SHARE = 0.75;

export interface Disc extends Size {
  id: string;
  start: Point;
}

/** Where a robot's route meets a moving obstacle's. The times are offsets behind the robot's free run. */
export interface Encounter {
  side: ZoneSide;
  obstacle: string;
  /** The least at which it can enter after the obstacle; Infinity if it cannot. */
  after: number;
  /** The greatest at which it is out before the obstacle; -Infinity if it cannot. */
  before: number;
}

const placesOf = ({ timetable }: MovingObstacle): Point[] => timetable.map(([, x, y]) => [x, y]);

export const isStanding = (obstacle: MovingObstacle): boolean =>
  placesOf(obstacle).every((place, _, [first]) => distance(place, first) === 0);

export const discOf = (obstacle: MovingObstacle): Disc => ({ ...obstacle, start: placesOf(obstacle)[0] });

export const standingObstacle = ({ id, radius, margin, start }: Disc): MovingObstacle => ({
  ...{ id, radius, margin, late: 0, lead: 0 },
  timetable: [[0, ...start]],
});

/** The time by which all of them have come to rest. */
export const timeToRest = (obstacles: readonly MovingObstacle[]): number =>
  obstacles
    .filter((obstacle) => !isStanding(obstacle))
    .reduce((last, { timetable, late }) => Math.max(last, timetable[timetable.length - 1][0] + late), 0);

/** The first of the discs that a robot cannot get past. One that it starts or ends close to may be passed as closely. */
export function findInWay<Thing extends Disc>(
  robot: Size,
  route: readonly Segment[],
  discs: readonly Thing[],
): Thing | undefined {
  if (discs.length === 0 || route.length === 0) return undefined;
  const ends = [pointAlong(route, 0), pointAlong(route, Infinity)];
  const reaches = discs.map(({ start, radius, margin }) => {
    const contact = radius + robot.radius;
    const parked = Math.min(...ends.map((end) => distance(end, start)));
    return Math.min(contact + LEAST_SHARE * (margin + robot.margin), tightRoom(contact, parked)) - TOUCH;
  });
  for (const { a, b, error } of route.flatMap((segment) => chordsOf(segment, robot.radius / 2000))) {
    const met = discs.find(({ start }, disc) => pointToSegment(...start, ...a, ...b) - error < reaches[disc]);
    if (met) return met;
  }
  return undefined;
}

/** Throws a `MissionError` if an obstacle comes too near a robot that stays where it is. */
export function checkParked(parked: readonly Disc[], obstacles: readonly MovingObstacle[]): void {
  for (const obstacle of obstacles) {
    const robot = findInWay(obstacle, motionOf(obstacle).route, parked);
    if (robot)
      throw new MissionError(
        `no schedule exists: ${robot.id} stays at ${showPoint(robot.start)}, in the way of ${obstacle.id}`,
      );
  }
}

/** Each obstacle is treated as a robot whose trajectory is given: Peng and Akella, section 8.1. */
export function findEncounters(
  obstacle: MovingObstacle,
  robots: readonly Robot[],
  routes: Segment[][],
  free: readonly Float64Array[],
): Encounter[] {
  const { route, knots } = motionOf(obstacle);
  const [lengths, end] = [routes.map(routeLength), routeLength(route) - TOUCH];
  const overlaps = findZones([route, ...routes], [discOf(obstacle), ...robots], (one) => one === 0);
  return overlaps.map(([its, { robot: index, ...stretch }]) => {
    const side = { ...stretch, robot: index - 1 };
    const own = free[side.robot];
    const canFollow = side.enter > TOUCH && its.exit < end;
    const canLead = side.exit < lengths[side.robot] - TOUCH && its.enter > TOUCH;
    // A robot is held only at the zone's edge, and so cannot follow it closely.
    const after = timeAt(knots, its.exit + Slack.Metres) + obstacle.late - timeAt(own, side.enter);
    const before =
      -lag(knots, own, its.enter - Slack.Metres, side.exit - its.gap, its.gap + 2 * Slack.Metres, 1e9) - obstacle.lead;
    if (!canFollow && canLead && before < 0 && before + obstacle.lead > 0)
      throw new MissionError(
        `no schedule exists: robot ${robots[side.robot].id} has to go before ${obstacle.id}, and can be just ${(Math.floor(10 * (before + obstacle.lead)) / 10).toFixed(1)} s ahead, where its lead is ${obstacle.lead} s`,
      );
    return { side, obstacle: obstacle.id, after: canFollow ? after : Infinity, before: canLead ? before : -Infinity };
  });
}

function motionOf({ timetable }: MovingObstacle): { route: Segment[]; knots: Float64Array } {
  const route: Segment[] = [];
  const knots = [0, 0, 0, 0];
  let s = 0;
  timetable.forEach(([time, x, y], row) => {
    const [then, toX, toY] = timetable[row + 1] ?? [Infinity, x, y];
    const length = distance([x, y], [toX, toY]);
    const speed = length / (then - time);
    if (length > 0) route.push({ x, y, heading: Math.atan2(toY - y, toX - x), curvature: 0, length, speed, pause: 0 });
    knots.push(time, s, speed, 0);
    s += length;
  });
  return { route, knots: Float64Array.from(knots) };
}
