// Whether the living robots could fill more goals than they do.
import type { Point } from "../../../base/geometry/point.ts";
import type { PolygonMap } from "../../../model/maps/map.ts";
import { apart, type Disc, FloorGrid } from "./floor-grid.ts";
import { SPARE, type Standing } from "./standing.ts";

const asDriver = ({ robot, at }: Standing): Disc => ({ at, radius: robot.radius + robot.margin });
const asObstacle = ({ robot, at }: Standing): Disc => ({ at, radius: robot.radius + robot.margin + SPARE });

/** Each robot floods the floor as if the other living ones could all make way. So it may find too many goals, but never too few. */
export function findOpenGoals(map: PolygonMap, goals: Point[], fleet: Standing[]): string | undefined {
  if (!fleet.some(({ isDead }) => isDead)) return "no robot is dead";
  const isFixed = ({ robot, isDead }: Standing): boolean => isDead || robot.parked === true;
  const drivers = fleet.filter((one) => !isFixed(one));
  const widest = Math.max(0, ...drivers.map((one) => asDriver(one).radius));
  const grid = new FloorGrid(map, fleet.filter(isFixed).map(asObstacle), widest);
  const goalsOf = ({ robot }: Standing): Point[] =>
    goals.filter((goal) => robot.goals?.some((own) => apart(own, goal) === 0) ?? true);
  const isOn = ({ robot, at }: Standing, goal: Point): boolean => apart(at, goal) <= robot.margin;

  const filled = countPairs(drivers.map((one) => goalsOf(one).filter((goal) => isOn(one, goal))));
  const possible = countPairs(
    drivers.map((one) => {
      const canReach = grid.flood(asDriver(one));
      return goalsOf(one).filter((goal) => isOn(one, goal) || canReach(goal));
    }),
  );
  return possible > filled ? `the living robots fill ${filled} goals, and have ways to ${possible}` : undefined;
}

/** The most robots that can each have one of their `choices` to themselves, by augmenting paths. */
function countPairs(choices: Point[][]): number {
  const takers = new Map<Point, number>();
  const place = (robot: number, tried: Set<Point>): boolean =>
    choices[robot].some((goal) => {
      if (tried.has(goal)) return false;
      tried.add(goal);
      const taker = takers.get(goal);
      if (taker !== undefined && !place(taker, tried)) return false;
      takers.set(goal, robot);
      return true;
    });
  return choices.filter((_, robot) => place(robot, new Set())).length;
}
