// Places that several robots all pass, one after another. The program's own bound sees next to nothing of that, since
// half of each passing order costs no time.

import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { ZoneSide } from "../../model/plan/plan.ts";
import { pointAlong } from "../../model/scenario/segments.ts";
import { plannedRadius } from "../../model/scenario/size.ts";
import type { Problem } from "../scheduling/problem.ts";

/** How many zones are looked at, and how many bottlenecks are kept. */
const [MOST_ZONES, MOST_BOTTLENECKS] = [2000, 20];

/** A robot, and the distance along its route at which it passes the place. */
export interface Passage {
  robot: number;
  s: number;
}

export interface Bottleneck {
  passages: Passage[];
  /** For each two passages, the overlap that holds both. */
  choices: number[][];
}

/** Those of three robots or more, the largest first. */
export function findBottlenecks(problem: Problem): Bottleneck[] {
  const { overlaps, routes, robots } = problem;
  const zonesOf = robots.map((): number[] => []);
  overlaps.forEach((sides, choice) => {
    for (const { robot } of sides) zonesOf[robot].push(choice);
  });
  const sideOf = (choice: number, robot: number): ZoneSide | undefined =>
    overlaps[choice].find((side) => side.robot === robot);
  const holds = (choice: number, { robot, s }: Passage): boolean => {
    const side = sideOf(choice, robot);
    return side !== undefined && side.enter <= s && s <= side.exit;
  };
  const nearest = ({ robot, enter, exit }: ZoneSide, place: Point): Passage => {
    const away = (s: number): number => distance(pointAlong(routes[robot], s), place);
    let [low, high] = [enter, exit];
    for (let step = 0; step < 30; step++) {
      const third = (high - low) / 3;
      if (away(low + third) < away(high - third)) high -= third;
      else low += third;
    }
    return { robot, s: (low + high) / 2 };
  };

  const found = new Map<string, Bottleneck>();
  for (const [one] of overlaps.slice(0, MOST_ZONES)) {
    const first = { robot: one.robot, s: (one.enter + one.exit) / 2 };
    const place = pointAlong(routes[first.robot], first.s);
    const bottleneck: Bottleneck = { passages: [first], choices: [[-1]] };
    for (const choice of zonesOf[first.robot].filter((choice) => holds(choice, first))) {
      const passage = nearest(overlaps[choice].find(({ robot }) => robot !== first.robot) as ZoneSide, place);
      if (distance(pointAlong(routes[passage.robot], passage.s), place) >= plannedRadius(robots[passage.robot]))
        continue;
      const shared = bottleneck.passages.map((other) =>
        other.robot === passage.robot
          ? -1
          : (zonesOf[passage.robot].find((each) => holds(each, passage) && holds(each, other)) ?? -1),
      );
      if (shared.includes(-1)) continue;
      for (const [other, each] of shared.entries()) bottleneck.choices[other].push(each);
      bottleneck.choices.push([...shared, -1]);
      bottleneck.passages.push(passage);
    }
    const key = String(bottleneck.passages.map(({ robot }) => robot).sort((a, b) => a - b));
    if (bottleneck.passages.length > 2 && !found.has(key)) found.set(key, bottleneck);
  }
  return [...found.values()].sort((a, b) => b.passages.length - a.passages.length).slice(0, MOST_BOTTLENECKS);
}
