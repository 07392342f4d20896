// Optimal reciprocal collision avoidance in open space, for discs of diameter 1 and speed 1: van den Berg, Guy, Lin and
// Manocha, "Reciprocal n-body collision avoidance", 2011, sections 4 and 5.
import type { Point } from "../../groundstation/base/geometry/point.ts";
import type { Scenario } from "../../groundstation/model/scenario/scenario.ts";
import { ownGoalOf } from "../support/scenarios.ts";

/** Seconds: the step, how far ahead it looks, and when a run counts as deadlocked. */
const [STEP, HORIZON, LONGEST] = [0.05, 2, 120];
const ARRIVED = 0.02;

interface Agent {
  place: Point;
  goal: Point;
  velocity: Point;
  arrival: number;
}

/** The velocities v with `dot(v, normal) >= least`. */
interface HalfPlane {
  normal: Point;
  least: number;
}

const dot = (a: Point, b: Point): number => a[0] * b[0] + a[1] * b[1];
const plus = (a: Point, b: Point, factor = 1): Point => [a[0] + factor * b[0], a[1] + factor * b[1]];
const sizeOf = (a: Point): number => Math.sqrt(dot(a, a));
const scaled = (a: Point, factor: number): Point => plus([0, 0], a, factor);

/** The velocities v that are allowed on another's account. */
function halfPlane(own: Agent, other: Agent): HalfPlane {
  const [apart, closing] = [plus(other.place, own.place, -1), plus(own.velocity, other.velocity, -1)];
  const horizon = sizeOf(apart) > 1 ? HORIZON : STEP;
  const fromCap = plus(closing, apart, -1 / horizon);
  let [normal, change] = [scaled(fromCap, 1 / sizeOf(fromCap)), 1 / horizon - sizeOf(fromCap)];
  if (sizeOf(apart) > 1 && dot(normal, apart) > -1) {
    const side = apart[0] * fromCap[1] - apart[1] * fromCap[0] > 0 ? 1 : -1;
    const angle = Math.atan2(apart[1], apart[0]) + side * (Math.asin(1 / sizeOf(apart)) + Math.PI / 2);
    normal = [Math.cos(angle), Math.sin(angle)];
    change = -dot(closing, normal);
  }
  return { normal, least: dot(own.velocity, normal) + change / 2 };
}

/** The nearest to `wanted`, with every half-plane moved back by `give`. */
function nearestAllowed(wanted: Point, planes: HalfPlane[], give: number): Point | undefined {
  let best = wanted;
  for (const [index, { normal, least }] of planes.entries()) {
    if (dot(best, normal) >= least - give) continue;
    const [foot, along]: Point[] = [scaled(normal, least - give), [-normal[1], normal[0]]];
    let high = Math.sqrt(1 - dot(foot, foot));
    let low = -high;
    for (const earlier of planes.slice(0, index)) {
      const bound = (earlier.least - give - dot(foot, earlier.normal)) / dot(along, earlier.normal);
      if (dot(along, earlier.normal) >= 0) low = Math.max(low, bound);
      else high = Math.min(high, bound);
    }
    if (!(low <= high)) return undefined;
    best = plus(foot, along, Math.min(high, Math.max(low, dot(wanted, along))));
  }
  return best;
}

/** The sum of the times at which the robots last came to their goals, or undefined for a deadlock. */
export function runOrca({ robots }: Scenario): number | undefined {
  const agents = robots.map(
    (robot): Agent => ({ place: robot.start, goal: ownGoalOf(robot), velocity: [0, 0], arrival: 0 }),
  );
  for (let time = STEP; time < LONGEST; time += STEP) {
    const velocities = agents.map((own) => {
      const rest = plus(own.goal, own.place, -1);
      const planes = agents.filter((other) => other !== own).map((other) => halfPlane(own, other));
      for (let give = 0; ; give = 2 * give + 1e-3) {
        const velocity = nearestAllowed(scaled(rest, 1 / Math.max(STEP, sizeOf(rest))), planes, give);
        if (velocity) return velocity;
      }
    });
    const away = agents.filter((agent) => sizeOf(plus(agent.goal, agent.place, -1)) > ARRIVED);
    if (away.length === 0) return agents.reduce((sum, { arrival }) => sum + arrival, 0);
    for (const agent of away) agent.arrival = time;
    agents.forEach((agent, index) => {
      Object.assign(agent, { velocity: velocities[index], place: plus(agent.place, velocities[index], STEP) });
    });
  }
  return undefined;
}
