// Slot-search problems: one robot's route among those of higher-priority neighbours, with real zones.

import type { Point } from "../../groundstation/base/geometry/point.ts";
import { Random } from "../../groundstation/base/random.ts";
import type { Hold, Zone as PlannedZone, Segment } from "../../groundstation/model/plan/plan.ts";
import type { Robot } from "../../groundstation/model/scenario/scenario.ts";
import { routeLength } from "../../groundstation/model/scenario/segments.ts";
import { packRoute, shareOut } from "../../groundstation/planning/coordination/packing.ts";
import { freeRunOf, Rehearsal } from "../../groundstation/planning/coordination/rehearsal.ts";
import { findZones, type Overlap } from "../../groundstation/planning/coordination/zones.ts";
import { roundCorners } from "../../groundstation/planning/routes/corners.ts";
import { encode } from "../../groundstation/robots/wire.ts";
import { headway } from "../../planner-core/slots.ts";
import { timeAt } from "../../planner-core/trajectory.ts";
import { Zone } from "../../planner-core/zones.ts";

const SIDE = 3;

interface Mover {
  robot: Robot;
  route: Segment[];
}

export interface Problem {
  robots: Robot[];
  routes: Segment[][];
  zones: PlannedZone[];
  holds: Hold[];
  trajectories: Float64Array[];
}

/** `holds`, and `zonesWith` for each neighbour, are indices of rows in `zones`. */
export interface SentProblem {
  holds: number[];
  zonesWith: number[][];
  route: Float32Array;
  zones: Float32Array;
  maxSpeed: number;
  maxAccel: number;
  headway: number;
  trajectories: Float32Array[];
  headways: number[];
}

export const robotAt = (id: string, start: Point, changes: Partial<Robot> = {}): Robot => ({
  id,
  start,
  heading: 0,
  radius: 0.06,
  margin: 0.02,
  maxSpeed: 0.2,
  maxAccel: 0.4,
  maxTurnRate: 2,
  latency: 0.3,
  drive: "differential",
  ...changes,
});

export const routeOf = (robot: Robot, path: Point[]): Segment[] => roundCorners(path, robot, () => true);

function randomMover(random: Random, id: string, path: Point[]): Mover {
  const robot = robotAt(id, path[0], {
    heading: random.between(-3, 3),
    radius: random.between(0.04, 0.1),
    maxSpeed: random.between(0.1, 0.4),
    maxAccel: random.next() < 0.2 ? 1000 : random.between(0.1, 0.8),
    latency: random.next() < 0.2 ? 0 : 0.3,
    drive: random.next() < 0.3 ? "holonomic" : "differential",
  });
  return { robot, route: routeOf(robot, path) };
}

/**
 * Robot 0 has the lowest priority. Its neighbours cross its route, follow it or come the other way, and wait here and
 * there. They keep to Turpin's order: none passes its start or ends on its route. With `zones` it has just that many.
 */
export function randomProblem(
  seed: number,
  { neighbours = 5, zones: wanted }: { neighbours?: number; zones?: number } = {},
): Problem {
  const random = new Random(seed);
  const point = (): Point => [random.between(0, SIDE), random.between(0, SIDE)];
  const points = (count: number) => Array.from({ length: count }, point);
  for (;;) {
    const path = points(wanted ? 5 : 2 + Math.floor(random.between(0, 4)));
    const own = randomMover(random, "own", path);
    const movers = [own];
    const zones: PlannedZone[] = [];
    for (let tries = 0; movers.length <= neighbours && tries < 200; tries++) {
      const shared = path.slice(1, 3).map(([x, y]): Point => [x + random.normal(0.03), y + random.normal(0.03)]);
      const kind = random.next();
      const middle =
        kind < 0.25 ? shared : kind < 0.35 ? shared.toReversed() : points(Math.floor(random.between(0, 3)));
      const other = randomMover(random, `n${movers.length}`, [point(), ...middle, point()]);
      const overlaps = findZones([own.route, other.route], [own.robot, other.robot]);
      const isOrdered = ([mine, theirs]: Overlap) => mine.enter > 0 && theirs.exit < routeLength(other.route) - 1e-9;
      if (overlaps.length === 0 || !overlaps.every(isOrdered)) continue;
      for (const [lower, theirs] of overlaps) {
        const isAtEnd = theirs.enter === 0 || lower.exit > routeLength(own.route) - 1e-9;
        zones.push({ lower, higher: { ...theirs, robot: movers.length }, order: isAtEnd ? "higher" : "open" });
      }
      movers.push(other);
    }
    if (movers.length > neighbours && zones.length === (wanted ?? zones.length))
      return withTimes(random, movers, zones);
  }
}

function withTimes(random: Random, movers: Mover[], zones: PlannedZone[]): Problem {
  const robots = movers.map(({ robot }) => robot);
  const routes = movers.map(({ route }) => route);
  const holds = routes.flatMap((route, robot) =>
    Array.from({ length: robot === 0 ? Number(random.next() < 0.3) : 2 }, () => {
      const s = random.between(0, routeLength(route));
      return { robot, s, t: timeAt(freeRunOf(route, robots[robot]), s) + random.between(-2, 8) };
    }),
  );
  const trajectories = new Rehearsal(robots, routes).run([...robots.keys()].reverse(), zones, holds);
  return { robots, routes, zones, holds, trajectories };
}

/** A problem as robot 0 would get it over the network. test/support/solve.ts solves it. */
export function asSent({ robots, routes, zones, holds, trajectories }: Problem): SentProblem {
  const [share] = shareOut(robots.length, zones, holds);
  const headwayOf = ({ maxSpeed, maxAccel, latency }: Robot) => headway(maxSpeed, maxAccel, latency);
  const zonesWith = (neighbour: number) =>
    [...Array(share.zones.length / Zone.Size).keys()].filter((zone) => share.zones[zone * Zone.Size] === neighbour);
  return {
    holds: zonesWith(-1),
    zonesWith: share.neighbours.map((_, neighbour) => zonesWith(neighbour)),
    route: Float32Array.from(packRoute(routes[0])),
    zones: Float32Array.from(share.zones),
    maxSpeed: robots[0].maxSpeed,
    maxAccel: robots[0].maxAccel,
    headway: headwayOf(robots[0]),
    trajectories: share.neighbours.map((neighbour) => Float32Array.from(trajectories[neighbour])),
    headways: share.neighbours.map((neighbour) => headwayOf(robots[neighbour])),
  };
}

/** Storage files for test/support/solve-on-espruino.ts. */
export const problemFiles = (problems: SentProblem[]): Record<string, string> =>
  Object.fromEntries(problems.map((sent, index) => [`p${index}`, Buffer.from(encode(sent)).toString("latin1")]));
