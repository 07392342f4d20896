// A mission with fixed paths, from its seed.
import { InputError, MissionError } from "../../base/errors.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { Random } from "../../base/random.ts";
import { parseScenario } from "../../model/scenario/load.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { planFixedPaths } from "../../planning/fixed-path/plan.ts";
import { drawRobot, type FleetType } from "./fleet-type.ts";

/** Metres, before scaling, between any two starts, and any two ends. */
const APART = 0.2;
const MOST_TRIES = 20;

/** Lines, corners, arcs and clothoids in an empty room. Three in ten begin with a pinwheel. A path is kept if a schedule is left. */
export function drawPaths(count: number, type: FleetType, random: Random): Scenario {
  const { scale } = type;
  const side = (Math.sqrt(count) * random.between(0.6, 0.9) + 0.8) * scale;
  const [border, easing] = [0.15 * scale, 0.15 * scale];
  const anywhere = (): Point => [random.between(border, side - border), random.between(border, side - border)];
  const length = (): number => random.between(0.2 * scale, side / 3);
  const drawPath = (): object => {
    const kind = random.next();
    if (kind < 0.6) return { path: kind < 0.4 ? [anywhere(), anywhere()] : [anywhere(), anywhere(), anywhere()] };
    const bend = (random.next() < 0.5 ? 1 : -1) / (random.between(0.25, 0.6) * scale);
    const arc = { arc: Math.sign(bend) * random.between(0.3, kind < 0.65 ? 5 : 2), radius: 1 / Math.abs(bend) };
    const turn = kind < 0.8 ? [{ clothoid: easing, curvature: bend }, arc, { clothoid: easing, curvature: 0 }] : [arc];
    return {
      path: [anywhere(), { line: length() }, ...turn, { line: length() }],
      ...(random.next() < 0.7 && { drive: "car", turningRadius: 0.2 * scale }),
    };
  };
  const [near, far, end] = [0.3 * side, 0.7 * side, 0.9 * side];
  const pinwheel = [
    [
      [near, near],
      [end, near],
    ],
    [
      [far, near],
      [far, end],
    ],
    [
      [far, far],
      [side - end, far],
    ],
    [
      [near, far],
      [near, side - end],
    ],
  ];
  const robots = (random.next() < 0.3 ? pinwheel : []).map((path, index): object => ({
    ...drawRobot(index, type, random),
    path,
  }));

  let scenario: Scenario | undefined;
  const tryWith = (all: object[]): boolean => {
    try {
      const parsed = parseScenario({ map: { size: [side, side] }, robots: all });
      const areApart = (points: Point[]): boolean =>
        points.every(([x, y], at) =>
          points.slice(0, at).every((other) => Math.hypot(other[0] - x, other[1] - y) >= APART * scale),
        );
      const roomy = all.map((robot) => ({ ...robot, radius: 0.1 * scale }));
      // With a wider body, so that the walls leave it its margin.
      parseScenario({ map: { size: [side, side] }, robots: roomy.slice(-1) });
      if (!areApart(parsed.robots.map(({ start }) => start)) || !areApart(parsed.goals)) return false;
      planFixedPaths(parsed, { budget: 0 });
      scenario = parsed;
      return true;
    } catch (error) {
      if (error instanceof InputError || error instanceof MissionError) return false;
      throw error;
    }
  };
  if (robots.length > 0) tryWith(robots);
  for (let tries = 0; robots.length < count && (tries < MOST_TRIES * count || !scenario); tries++) {
    const robot = { ...drawRobot(robots.length, type, random), ...drawPath() };
    if (tryWith([...robots, robot])) robots.push(robot);
  }
  return scenario as Scenario;
}
