// The searches stop a robot at every corner. With the corners rounded the routes are fixed paths, and their planner times them anew.
import { timeAt } from "../../../planner-core/trajectory.ts";
import { BoxIndex } from "../../base/geometry/box-index.ts";
import { pointToSegment } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { Round, Segment, ZoneSide } from "../../model/plan/plan.ts";
import { routeLength } from "../../model/scenario/segments.ts";
import { TOUCH } from "../../model/scenario/size.ts";
import { packTrajectory } from "../coordination/packing.ts";
import { arrival } from "../coordination/rehearsal.ts";
import { findZones } from "../coordination/zones.ts";
import { roundCorners } from "../routes/corners.ts";
import { SPARE } from "../routes/leeway.ts";
import type { IsClear } from "../routes/shorten.ts";
import { leastHarm } from "../scheduling/least-harm.ts";
import type { Option } from "../scheduling/model.ts";
import { PassingOrders } from "../scheduling/passing-orders.ts";
import { costOf, isStuck, problemOf } from "../scheduling/problem.ts";
import { arrivalsOf, roundOf } from "../scheduling/schedule.ts";
import { setpointModel } from "../scheduling/setpoints.ts";
import { type Action, type Motion, movesOf, stopsOf } from "./motion.ts";
import type { PartialPlan } from "./partial-plan.ts";

/** The share of the time that the corners must cost for this to be tried. */
const WORTHWHILE = 0.005;
/** Rounded routes also keep further from the walls, which is worth this share of the objective. */
const SAFER = 0.03;

/** The same round with rounded corners, if that has a schedule and is better or safer. */
export function smoothed(partial: PartialPlan, plain: Round): Round {
  const { scenario, agents, floor } = partial;
  const motions = partial.reservations.motions as Motion[];
  const lost = plain.legs.reduce(
    (sum, { route }, robot) => route.slice(1).reduce((more, { pause }) => more + pause + agents[robot].ramps, sum),
    0,
  );
  const isGrazing = motions.some((motion) =>
    movesOf(motion).some(({ x, y, ux, uy, length, agent }) => {
      const wanted = agent.radius + SPARE * agent.robot.margin;
      return floor.clearanceBetween(x, y, x + ux * length, y + uy * length, wanted, 0) < wanted - TOUCH;
    }),
  );
  if (!isGrazing && lost <= WORTHWHILE * motions.reduce((sum, { arrival }) => sum + arrival, 0)) return plain;

  const routes = roundedRoutes(partial, motions);
  const problem = problemOf(scenario, routes, findZones(routes, scenario.robots));
  if (problem.overlaps.some((overlap) => isStuck(problem, overlap))) return plain;
  const trajectories = plain.legs.map(({ trajectory }) => packTrajectory(trajectory));
  const passing = ({ robot, enter, exit }: ZoneSide): number =>
    timeAt(trajectories[robot], (((enter + exit) / 2) * routeLength(plain.legs[robot].route)) / problem.lengths[robot]);
  const asPlanned = new Map(
    problem.overlaps.map(([one, other], choice): [number, Option] => [choice, passing(one) < passing(other) ? 0 : 1]),
  );

  const model = setpointModel(problem);
  const orders = new PassingOrders(model);
  const scoreOf = (arrivals: number[]): number =>
    costOf(problem, arrivals) + 1e-6 * costOf({ objective: "total" }, arrivals);
  let best = { round: plain, score: scoreOf(trajectories.map(arrival)) * (isGrazing ? 1 + SAFER : 1) };
  for (const fixed of [asPlanned, undefined]) {
    const score = orders.search({ ...leastHarm(problem), fixed })
      ? scoreOf(arrivalsOf(problem, orders.offsets))
      : Infinity;
    if (score >= best.score) continue;
    const round = roundOf(
      problem,
      model,
      orders.offsets,
      plain.legs.map(({ priority }) => priority),
    );
    best = {
      score,
      round: { ...round, legs: round.legs.map((leg, robot) => ({ ...leg, goal: plain.legs[robot].goal })) },
    };
  }
  return best.round;
}

/** What is new in a route keeps clear of the walls, and of the places at which others stand that the old one cleared. */
function roundedRoutes({ floor, agents }: PartialPlan, motions: Motion[]): Segment[][] {
  const stays = motions.flatMap(({ actions }) =>
    actions.filter(
      ({ length, from, until, agent }) => length === 0 && until - from > agent.pause(0, -1, 0, false) + TOUCH,
    ),
  );
  const index = BoxIndex.ofPoints(stays.map(({ x, y }) => [x, y]));
  return motions.map((motion) => {
    const { radius, robot } = agents[motion.robot];
    const moves = movesOf(motion);
    const roomFrom = (stay: Action): number => {
      const full = radius + stay.radius;
      const kept = Math.min(
        ...moves.map(({ x, y, ux, uy, length }) =>
          pointToSegment(stay.x, stay.y, x, y, x + ux * length, y + uy * length),
        ),
      );
      // A robot that moves has zones to keep it clear, and one that never does has none.
      return kept >= full ? full : motions[stay.robot].actions.length === 1 ? kept - TOUCH : -Infinity;
    };
    const isClear: IsClear = (a, b, slack) =>
      floor.clearanceAlong(a, b, radius + slack) >= radius + slack - TOUCH &&
      index.near(a, b, radius + floor.widest + slack).every((at) => {
        const stay = stays[at];
        return stay.robot === motion.robot || pointToSegment(stay.x, stay.y, ...a, ...b) - slack >= roomFrom(stay);
      });
    return roundCorners(
      stopsOf(motion).map(({ x, y }): Point => [x, y]),
      robot,
      isClear,
      floor,
    );
  });
}
