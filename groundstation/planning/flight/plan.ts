// Quadrotors to interchangeable goals: Turpin et al., section 5. docs/internals/planning.md has an outline.

import { checkFlights } from "../../model/checker/flights.ts";
import type { CheckedFlights } from "../../model/plan/checked.ts";
import type { FlightRound } from "../../model/plan/flight.ts";
import type { Bound } from "../../model/plan/plan.ts";
import { Airspace } from "../../model/scenario/airspace.ts";
import type { FlightScenario, Point3 } from "../../model/scenario/flight-scenario.ts";
import { hullOf } from "../../model/scenario/flight-scenario.ts";
import { type OnStage, orderTrips } from "../any-goal/order-trips.ts";
import { inRounds } from "../any-goal/plan.ts";
import { ranks } from "../coordination/precedence.ts";
import { refuseFaults } from "../plan-mission.ts";
import { leastTime } from "../scheduling/traversal.ts";
import { arrivalOf } from "./piece.ts";
import { refine, stopAndGo } from "./refine.ts";
import { roadmapsIn } from "./roadmaps.ts";
import { timeFlights } from "./timing.ts";

export interface FlightOptions {
  /** Without it, the vehicles stop at every vertex of the roadmap. */
  refine?: boolean;
  onStage?: OnStage;
}

export function planFlights(scenario: FlightScenario, options: FlightOptions = {}): CheckedFlights {
  const began = performance.now();
  const airspace = new Airspace(scenario.map, hullOf(scenario.robots));
  const roadmaps = roadmapsIn(airspace);
  let { robots } = scenario;

  const planFor = (goals: Point3[]): FlightRound => {
    const movers = robots.map((robot) => ({ ...robot, ...airspace.size }));
    const trips = orderTrips(
      { metric: airspace, robots: movers, goals, objective: scenario.objective },
      roadmaps,
      options.onStage,
    );
    const { parking, order } = trips;
    const rank = ranks(order);
    const flights = parking.trips.map(({ path }, robot) =>
      options.refine === false
        ? stopAndGo(airspace, path, robots[robot])
        : refine(airspace, path, robots[robot], parking.keepsOrder(robot, rank)),
    );
    options.onStage?.("refinement");
    const { offsets, order: best } = timeFlights(airspace, robots, flights, trips, scenario.objective);
    options.onStage?.("offsets");
    const legs = flights.map((pieces, robot) => ({
      goal: trips.goals[robot],
      priority: best.indexOf(robot),
      offset: offsets[robot],
      pieces,
    }));
    const ends = legs.map((leg, robot) => (leg.pieces.length > 0 ? arrivalOf(leg) + robots[robot].timeGap : 0));
    robots = robots.map((robot, index) => ({ ...robot, start: parking.trips[index].path.at(-1) as Point3 }));
    return { legs, duration: Math.max(...ends) };
  };

  let first = 0;
  const rounds = scenario.waves.flatMap((count) => {
    const own = inRounds({ goals: scenario.goals.slice(first, first + count), rounds: scenario.rounds }, planFor);
    for (const leg of own.flatMap(({ legs }) => legs)) if (leg.goal !== null) leg.goal += first;
    first += count;
    return own;
  });
  const plan = { rounds, bound: boundOf(scenario, rounds, airspace) };
  const verdict = checkFlights(scenario, plan);
  refuseFaults(verdict);
  options.onStage?.("check");
  return { scenario, plan, verdict, planMs: performance.now() - began };
}

/** Each goal that is filled takes at least a straight flight from the nearest start. */
function boundOf(
  { robots, goals, objective, waves }: FlightScenario,
  rounds: FlightRound[],
  airspace: Airspace,
): Bound {
  const filled = rounds.flatMap(({ legs }) => legs).filter(({ goal }) => goal !== null).length;
  const soonest = goals
    .map((goal) =>
      Math.min(
        ...robots.map(({ start, maxSpeed, maxAccel }) =>
          leastTime(airspace.distance(start, goal), 0, 0, maxSpeed, maxAccel),
        ),
      ),
    )
    .sort((a, b) => a - b)
    .slice(0, filled);
  const isSum = objective === "total" && waves.length === 1 && rounds.length === 1;
  return { value: isSum ? soonest.reduce((sum, time) => sum + time, 0) : (soonest.at(-1) ?? 0), holdsFor: "any" };
}
