// From a solution of the setpoint model to a round.
import { timeAt } from "../../../planner-core/trajectory.ts";
import type { Hold, Leg, Round, Zone } from "../../model/plan/plan.ts";
import { unpackTrajectory } from "../coordination/packing.ts";
import { arrival } from "../coordination/rehearsal.ts";
import type { Offsets } from "./offsets.ts";
import type { Problem } from "./problem.ts";
import { type Setpoints, trajectoryOf } from "./setpoints.ts";

export interface Schedule {
  round: Round;
  /** Of the objective. */
  value: number;
}

export const arrivalsOf = ({ free }: Problem, offsets: Offsets): number[] =>
  free.map((run, robot) => arrival(run) + offsets.lastOf(robot));

/** The goals are the ends of the paths, in the robots' order. */
export function legsOf({ robots, routes }: Problem, rank: readonly number[], trajectories: Float64Array[]): Leg[] {
  let goals = 0;
  return routes.map((route, robot) => ({
    goal: robots[robot].path ? goals++ : null,
    priority: rank[robot],
    route,
    trajectory: unpackTrajectory(trajectories[robot]),
  }));
}

/** Every passing order is fixed. A robot hears the trajectories of those above it, and gets holds for its other waits. */
export function roundOf(problem: Problem, model: Setpoints, offsets: Offsets, rank: readonly number[]): Round {
  const { overlaps, encounters, free } = problem;
  const optionOf = (choice: number): number =>
    offsets.taken[choice] >= 0 ? offsets.taken[choice] : offsets.holds(choice, 0) ? 0 : 1;
  const zones = overlaps.map((sides, choice): Zone => {
    const top = rank[sides[0].robot] < rank[sides[1].robot] ? 0 : 1;
    return { higher: sides[top], lower: sides[1 - top], order: optionOf(choice) === top ? "higher" : "lower" };
  });
  const holds: Hold[] = [];
  model.owner.forEach((robot, node) => {
    if (zones[offsets.cause[node]]?.order !== "lower") return;
    const s = model.places[robot][node - model.firstNode[robot]].to;
    holds.push({ robot, s, t: timeAt(free[robot], s) + offsets.value[node] });
  });
  encounters.forEach(({ side: { robot, enter }, after }, index) => {
    if (optionOf(overlaps.length + index) === 1) holds.push({ robot, s: enter, t: timeAt(free[robot], enter) + after });
  });
  const trajectories = free.map((_, robot) => trajectoryOf(problem, model, offsets.value, robot));
  return { legs: legsOf(problem, rank, trajectories), zones, holds };
}
