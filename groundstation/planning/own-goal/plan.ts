// Robots with goals of their own. docs/internals/planning.md has an outline.
import { countAssigned } from "../../base/assignment/assign.ts";
import { MissionError } from "../../base/errors.ts";
import type { Plan } from "../../model/plan/plan.ts";
import { goalsWanted } from "../../model/scenario/own-goals.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { Causes, namesOf } from "./causes.ts";
import { chooseGoals } from "./choose-goals.ts";
import type { LatticeStyle } from "./coarse-lattice.ts";
import { FirstPlan } from "./first-plan.ts";
import { Improver } from "./improve.ts";
import { PartialPlan } from "./partial-plan.ts";
import { runPenaltyMethod, runPrioritisedPlanning } from "./penalty.ts";
import { roundOf } from "./round.ts";
import { smoothed } from "./smooth.ts";

export interface OwnGoalOptions {
  planner?: "default" | "penalty" | "prioritised";
  /** How often the penalty method plans each robot, from 2 up. */
  k?: number;
  /** Seconds in all, and steps of improvement. With neither, a fixed amount of work is done. */
  budget?: number;
  steps?: number;
  seed?: number;
}

const LEAN: LatticeStyle = { isSixteen: false, hugsCorners: false, halvings: 0 };
const PAPERS: LatticeStyle = { isSixteen: true, hugsCorners: false, halvings: 0 };
const RICH: LatticeStyle = { isSixteen: true, hugsCorners: true, halvings: 0 };
const MOST_HALVINGS = 2;
/** Without a budget: the work for a first plan, at least and for each robot; and the work and steps for improving it. 10 million is about a second. */
const [FINDING, FINDING_EACH, IMPROVING, USUAL_STEPS] = [100e6, 2e6, 6e6, 400];
/** The shares of a budget after which no more is searched for a finer graph, for a first plan, and for a better one. The rest is for the zones and the checker. */
const [GRAPH_SHARE, FIND_SHARE, IMPROVE_SHARE] = [0.25, 0.7, 0.92];

export function planOwnGoals(scenario: Scenario, options: OwnGoalOptions = {}): Plan {
  const { planner = "default", budget, seed = 1 } = options;
  const began = performance.now();
  const isPast = (share: number): boolean => budget !== undefined && performance.now() - began >= 1000 * share * budget;
  const partial = new PartialPlan(scenario, seed);
  // A budget of 0 asks for the first plan, not for none.
  const isOut = (share: number): boolean => Boolean(budget) && isPast(share);
  const causes = new Causes(partial, () => isOut(FIND_SHARE));
  const { style, unserved } = findGraph(partial, planner === "default" ? LEAN : PAPERS, causes, () =>
    isOut(GRAPH_SHARE),
  );

  let stuck = new Map<number, number[]>();
  let steps: number | undefined;
  if (planner === "default") {
    const { length } = scenario.robots;
    stuck = new FirstPlan(partial).find({
      isOver: (failures) =>
        budget ? failures > length && isPast(FIND_SHARE) : partial.work > FINDING + FINDING_EACH * length,
      isHopeless: (robot, blockers) => causes.isHopeless(robot, blockers),
    });
    steps = improve(partial, { ...RICH, halvings: style.halvings }, options, () => isPast(IMPROVE_SHARE));
  } else planByName(partial, options, () => isOut(FIND_SHARE));

  for (const robot of unserved) stuck.set(robot, []);
  return { rounds: [smoothed(partial, roundOf(partial))], steps, stuck: causes.explain(stuck) };
}

/** The first graph on which the most robots have goals. Gives those that have none though one is left for them. */
function findGraph(
  partial: PartialPlan,
  first: LatticeStyle,
  causes: Causes,
  isLate: () => boolean,
): { style: LatticeStyle; unserved: number[] } {
  const { goals, allowed, scenario } = partial;
  const wanted = goalsWanted(scenario);
  for (let halvings = -1; ; halvings++) {
    const style = halvings < 0 ? first : { ...RICH, halvings };
    partial.useGraph(style);
    chooseGoals(partial);
    if (countAssigned(goals) === wanted) return { style, unserved: [] };
    const taken = new Set(goals);
    const unserved = [...goals.keys()].filter(
      (robot) => goals[robot] < 0 && allowed[robot].some((goal) => !taken.has(goal)),
    );
    if (
      halvings === MOST_HALVINGS ||
      (halvings >= 0 && unserved.every((robot) => causes.isHopeless(robot, []))) ||
      isLate()
    )
      return { style, unserved };
  }
}

function improve(
  partial: PartialPlan,
  style: LatticeStyle,
  { budget, steps }: OwnGoalOptions,
  isLate: () => boolean,
): number {
  const isCounted = budget === undefined && steps === undefined;
  const [most, end] = isCounted ? [USUAL_STEPS, partial.work + IMPROVING] : [steps ?? Infinity, Infinity];
  const improver = new Improver(partial);
  while (improver.steps < most && partial.work < end && !isLate()) {
    if (improver.steps === 0) partial.useGraph(style);
    if (!improver.step()) break;
  }
  return improver.steps;
}

/** The paper's planners, which take the robots in the scenario's order. */
function planByName(partial: PartialPlan, { planner, k = 2 }: OwnGoalOptions, isLate: () => boolean): void {
  const robots = [...partial.agents.keys()].filter((robot) => !partial.isFixed(robot));
  const options = { k, isOnEdges: true, isLate };
  let failed =
    planner === "penalty" ? runPenaltyMethod(partial, robots, options) : runPrioritisedPlanning(partial, robots);
  // Where two meet exactly at the one place to pass, neither gains by a change of its own.
  if (planner === "penalty" && failed.length > 0)
    failed = runPenaltyMethod(partial, robots, { ...options, staggered: failed });
  if (failed.length === 0) return;
  const name = planner === "penalty" ? `the penalty method with k = ${k}` : "prioritised planning";
  throw new MissionError(
    `not found: ${name} leaves no way for ${namesOf(partial, failed)}; the default planner may find one`,
  );
}
