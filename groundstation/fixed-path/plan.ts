import { Slack } from "../../planner-core/slots.ts";
import { arrival } from "../coordination/rehearsal.ts";
import { listSome, MissionError } from "../errors.ts";
import type { Bound, Plan, Round } from "../plan/plan.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { instantaneousModel } from "./instantaneous.ts";
import { partiesOf } from "./model.ts";
import { Offsets, takeForced } from "./offsets.ts";
import { PassingOrders } from "./passing-orders.ts";
import { type SearchLimits, searchPriorities } from "./priority-search.ts";
import { costOf, mayLead, type Problem, poseProblem, withRoutes } from "./problem.ts";
import { withStops } from "./route.ts";
import { arrivalsOf } from "./schedule.ts";
import { setpointModel } from "./setpoints.ts";
import { passingTimer, slotTimer } from "./timers.ts";

/** A schedule in which the robots settle their own zones is kept, unless the other kind is better by this share. */
const WORTH_FIXING = 0.01;
/** How often robots that block each other are given less headway, or more places to stop. */
const MOST_EASINGS = 8;
/** Seconds. With any headway at all the gates cannot deadlock. */
const LEAST_HEADWAY = 0.01;

export type PathOptions = Omit<SearchLimits, "bound">;

export interface Solved {
  /** As it was solved. */
  problem: Problem;
  /** Whether that is with some headways cut or stops added, so that its bounds say nothing of the scenario. */
  isEased: boolean;
  round: Round;
  bound: Bound;
}

export function planFixedPaths(scenario: Scenario, options: PathOptions = {}): Plan {
  const { round, bound } = solvePaths(scenario, options);
  return { rounds: [round], bound };
}

export function solvePaths(scenario: Scenario, options: PathOptions): Solved {
  let problem = poseProblem(scenario);
  const alone: Bound = { value: costOf(problem, problem.free.map(arrival)), holdsFor: "paths" };
  const forced = forcedBound(problem);
  const limits = { ...options, bound: forced };
  const bound: Bound = forced > alone.value + 1e-6 ? { value: forced, holdsFor: "zones" } : alone;

  const timer = slotTimer(problem);
  const onboard = timer && searchPriorities(problem, timer, limits);
  if (onboard && onboard.value * (1 - WORTH_FIXING) <= forced)
    return { problem, isEased: false, round: onboard.round, bound };
  for (let easings = 0; ; easings++) {
    const model = setpointModel(problem);
    const orders = new PassingOrders(model);
    const fixed = searchPriorities(problem, passingTimer(problem, model, orders), limits);
    const best = onboard && !(fixed && fixed.value < onboard.value * (1 - WORTH_FIXING)) ? onboard : fixed;
    if (best) return { problem, isEased: easings > 0, round: best.round, bound: easings > 0 ? alone : bound };
    const blamed = orders.blamed ?? [];
    const eased = easings < MOST_EASINGS && ease(problem, blamed, scenario);
    if (!eased) throw new MissionError(`no schedule found: ${nameBlockers(problem, blamed)}`);
    problem = eased;
  }
}

/** The instantaneous model with just the zones that have only one passing order. */
function forcedBound(problem: Problem): number {
  const overlaps = problem.overlaps.filter(
    ([one, other]) => !mayLead(problem, one, other) || !mayLead(problem, other, one),
  );
  const offsets = new Offsets(instantaneousModel({ ...problem, overlaps }));
  return costOf(problem, takeForced(offsets) ? problem.free.map(arrival) : arrivalsOf(problem, offsets));
}

const robotsIn = (problem: Problem, choices: number[]): Set<number> =>
  new Set(choices.flatMap((choice) => partiesOf(problem, choice).map(({ robot }) => robot)));

/** First these robots follow as closely as their gates allow, which is slower on the floor than in the plan. Then they may stop at each zone's edge. */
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
    : undefined;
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
