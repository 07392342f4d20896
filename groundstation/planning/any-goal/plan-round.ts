import { FLAT } from "../../base/geometry/metric.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { FreeSpace } from "../../model/maps/free-space.ts";
import type { Round } from "../../model/plan/plan.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { coordinate } from "../coordination/coordinate.ts";
import { buildRoadmap } from "../roadmap/floor-roadmap.ts";
import type { Roadmap } from "../roadmap/roadmap.ts";
import { samplings } from "../roadmap/samplings.ts";
import { orderTrips } from "./order-trips.ts";
import { refine, timeAlone } from "./refine.ts";

/** Takes as many robots to goals as can get there. The legs' goals are indices into those given. */
export function planRound(
  space: FreeSpace,
  { robots, goals, objective, roadmap }: Pick<Scenario, "robots" | "goals" | "objective" | "roadmap">,
): Round {
  function* roadmaps(terminals: Point[]): Generator<(throughTerminals: boolean) => Roadmap> {
    const request = { space, terminals, sizes: robots };
    for (const sampling of samplings(request, roadmap))
      yield (throughTerminals) => buildRoadmap(request, sampling, throughTerminals);
  }
  const time = (robot: number, path: Point[]): number => timeAlone(space, robots[robot], path);
  const trips = orderTrips({ metric: FLAT, robots, goals, objective, timeAlone: time }, roadmaps);
  return coordinate(robots, refine(space, robots, trips.parking, trips.order), trips.goals, trips.order, objective);
}
