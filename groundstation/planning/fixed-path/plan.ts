import { Slack } from "../../../planner-core/slots.ts";
import { listSome, MissionError } from "../../base/errors.ts";
import type { Bound, Plan, Round } from "../../model/plan/plan.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { arrival } from "../coordination/rehearsal.ts";
import { searchPassingOrders } from "../scheduling/least-harm.ts";
import { partiesOf } from "../scheduling/model.ts";
import { costOf, type Problem, poseProblem, withRoutes, withStartsFreed } from "../scheduling/problem.ts";
import { withStops } from "../scheduling/route.ts";
import type { Schedule } from "../scheduling/schedule.ts";
import { forcedBound, probedBound } from "./bound.ts";
import { searchPriorities } from "./priority-search.ts";

/** Seconds of thinking that each search gets without a budget: at least, and for each robot. */
const [LEAST_ALLOWANCE, ALLOWANCE_EACH] = [0.2, 1e-3];
/** A schedule in which the robots settle their own zones is kept, unless the other kind is better by this share. */
const WORTH_FIXING = 0.01;
/** How often robots that block each other are given less headway, or more places to stop. */
const MOST_EASINGS = 8;
/** Seconds. With any headway at all the gates cannot deadlock. */
const LEAST_HEADWAY = 0.01;

export interface PathOptions {
  /** Seconds for a better schedule than the first. */
  budget?: number;
}

export interface Solved {
  /** As it was solved. */
  problem: Problem;
  /** Whether its bounds hold for the scenario: not with headways cut or stops added, nor with obstacles, which its robots never follow closely. */
  isFaithful: boolean;
  round: Round;
  bound: Bound;
}

export function planFixedPaths(scenario: Scenario, options: PathOptions = {}): Plan {
  const { round, bound } = solvePaths(scenario, options);
  return { rounds: [round], bound };
}

export function solvePaths(scenario: Scenario, { budget }: PathOptions): Solved {
  const deadline = performance.now() + 1000 * (budget ?? Infinity);
  const allowance = budget ?? Math.max(LEAST_ALLOWANCE, ALLOWANCE_EACH * scenario.robots.length);
  let problem = poseProblem(scenario);
  const alone: Bound = { value: costOf(problem, problem.free.map(arrival)), holdsFor: "paths" };
  const limits = { bound: forcedBound(problem) ?? alone.value, allowance, deadline };
  const solved = ({ round }: Schedule, isEased = false): Solved => {
    const isFaithful = !isEased && problem.encounters.length === 0;
    const isSharper = isFaithful && limits.bound > alone.value + 1e-6;
    return { problem, isFaithful, round, bound: isSharper ? { value: limits.bound, holdsFor: "zones" } : alone };
  };
  const sharpen = (value: number, decided: number[]): number => {
    if (value > limits.bound + 1e-3) limits.bound = Math.max(limits.bound, probedBound(problem, decided, value));
    return limits.bound;
  };

  const onboard = searchPriorities(problem, limits);
  if (onboard && onboard.value * (1 - WORTH_FIXING) <= limits.bound) return solved(onboard);
  let fixed = searchPassingOrders(problem, limits, sharpen);
  if (onboard) return solved("value" in fixed && fixed.value < onboard.value * (1 - WORTH_FIXING) ? fixed : onboard);
  let easings = 0;
  for (; "blamed" in fixed; easings++) {
    const eased =
      easings < MOST_EASINGS && (fixed.isLate ? giveWay(problem, fixed.blamed) : ease(problem, fixed.blamed, scenario));
    if (!eased) throw new MissionError(`no schedule found: ${nameBlockers(problem, fixed.blamed)}`);
    problem = eased;
    fixed = searchPassingOrders(problem, limits);
  }
  return solved(fixed, easings > 0);
}

const robotsIn = (problem: Problem, choices: number[]): Set<number> =>
  new Set(choices.flatMap((choice) => partiesOf(problem, choice).map(({ robot }) => robot)));

/** These encounters' robots may no longer go first. Undefined if one of them has to. */
function giveWay(problem: Problem, choices: number[]): Problem | undefined {
  const encounters = problem.encounters.map((encounter, index) =>
    choices.includes(problem.overlaps.length + index) ? { ...encounter, before: -Infinity } : encounter,
  );
  return encounters.some(({ before, after }) => before < 0 && after === Infinity)
    ? undefined
    : { ...problem, encounters };
}

/** First these robots follow as closely as their gates allow, which is slower on the floor than in the plan. Then they may stop at each zone's edge, and last their zones shrink. */
function ease(problem: Problem, blamed: number[], scenario: Scenario): Problem | undefined {
  const robots = robotsIn(problem, blamed);
  const headways = problem.headways.map((headway, robot) =>
    robots.has(robot) ? Math.min(headway, LEAST_HEADWAY) : headway,
  );
  if (headways.some((headway, robot) => headway < problem.headways[robot])) return { ...problem, headways };
  const sides = blamed.flatMap((choice) => partiesOf(problem, choice));
  const routes = problem.routes.map((route, robot) =>
    withStops(
      route,
      sides.filter((side) => side.robot === robot).map(({ enter }) => enter - Slack.Metres),
    ),
  );
  return routes.some((route, robot) => route.length > problem.routes[robot].length)
    ? withRoutes(problem, routes, scenario)
    : withStartsFreed(problem, blamed);
}

function nameBlockers(problem: Problem, blamed: number[]): string {
  const robots = [...robotsIn(problem, blamed)].sort((a, b) => a - b).map((robot) => problem.robots[robot].id);
  const obstacles = [
    ...new Set(blamed.flatMap((choice) => problem.encounters[choice - problem.overlaps.length]?.obstacle ?? [])),
  ];
  const who = `${robots.length > 1 ? "robots" : "robot"} ${listSome(robots)}`;
  return obstacles.length > 0
    ? `${who} cannot keep out of the way of ${listSome(obstacles)}`
    : `${who} block each other`;
}
