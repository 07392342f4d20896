// Robots with goals of their own. docs/own-goals.md explains the planners.
import { countAssigned } from "../assignment/assign.ts";
import { listSome, MissionError } from "../errors.ts";
import type { Plan } from "../plan/plan.ts";
import { goalsWanted } from "../scenario/own-goals.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { Board } from "./board.ts";
import { chooseGoals } from "./choose-goals.ts";
import { FirstPlan } from "./first-plan.ts";
import { proveImpossible } from "./impossible.ts";
import { Improver } from "./improve.ts";
import type { Weave } from "./mesh.ts";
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

const LEAN: Weave = { isSixteen: false, hugsCorners: false, halvings: 0 };
const PAPERS: Weave = { isSixteen: true, hugsCorners: false, halvings: 0 };
const RICH: Weave = { isSixteen: true, hugsCorners: true, halvings: 0 };
const MOST_HALVINGS = 2;
/** A proof can take half a second. */
const MOST_PROOFS = 3;
/** Without a budget: the work for a first plan, at least and for each robot; and the work and steps for improving it. 10 million is about a second. */
const [FINDING, FINDING_EACH, IMPROVING, USUAL_STEPS] = [100e6, 2e6, 6e6, 400];
/** The shares of a budget after which no more is searched for a first plan, and for a better one. The rest is for the zones and the checker. */
const [FIND_SHARE, IMPROVE_SHARE] = [0.7, 0.92];

export function planOwnGoals(scenario: Scenario, options: OwnGoalOptions = {}): Plan {
  const { planner = "default", budget, seed = 1 } = options;
  const began = performance.now();
  const isPast = (share: number): boolean => budget !== undefined && performance.now() - began >= 1000 * share * budget;
  const board = new Board(scenario, seed);
  const causes = new Map<number, string | undefined>();
  const prove = (robot: number, rivals: number[]): string | undefined =>
    causes.set(robot, causes.get(robot) ?? proveImpossible(board, robot, rivals)).get(robot);
  const { style, unserved } = findGraph(board, planner === "default" ? LEAN : PAPERS, prove);

  let stuck = new Map<number, number[]>();
  let steps: number | undefined;
  if (planner === "default") {
    const { length } = scenario.robots;
    stuck = new FirstPlan(board).find({
      isOver: (failures) =>
        budget ? failures > length && isPast(FIND_SHARE) : board.work > FINDING + FINDING_EACH * length,
      isHopeless: (robot, rivals) =>
        !causes.has(robot) && causes.size < MOST_PROOFS && prove(robot, rivals) !== undefined,
    });
    steps = improve(board, { ...RICH, halvings: style.halvings }, options, () => isPast(IMPROVE_SHARE));
  } else planByName(board, options, () => Boolean(budget) && isPast(FIND_SHARE));

  for (const [robot, rivals] of stuck)
    if (!causes.has(robot) && causes.size < MOST_PROOFS && !(budget && isPast(IMPROVE_SHARE))) prove(robot, rivals);
  for (const robot of unserved) stuck.set(robot, []);
  const round = smoothed(board, roundOf(board));
  return { rounds: [round], steps, stuck: explain(board, stuck, causes) };
}

/** The first graph on which the most robots have goals. Gives those that have none though one is left for them. */
function findGraph(
  board: Board,
  first: Weave,
  prove: (robot: number, rivals: number[]) => unknown,
): { style: Weave; unserved: number[] } {
  const { goals, allowed, scenario } = board;
  const wanted = goalsWanted(scenario);
  for (let halvings = -1; ; halvings++) {
    const style = halvings < 0 ? first : { ...RICH, halvings };
    board.useGraph(style);
    chooseGoals(board);
    if (scenario.robots.some(({ parked }) => parked))
      for (const robot of goals.keys()) if (goals[robot] >= 0 && !board.solo(robot)) goals[robot] = -1;
    const taken = new Set(goals);
    const unserved =
      countAssigned(goals) === wanted
        ? []
        : [...goals.keys()].filter((robot) => goals[robot] < 0 && allowed[robot].some((goal) => !taken.has(goal)));
    if (
      halvings === MOST_HALVINGS ||
      unserved.slice(0, MOST_PROOFS).every((robot) => halvings >= 0 && prove(robot, []))
    )
      return { style, unserved };
  }
}

function improve(board: Board, style: Weave, { budget, steps }: OwnGoalOptions, isLate: () => boolean): number {
  const isCounted = budget === undefined && steps === undefined;
  const [most, end] = isCounted ? [USUAL_STEPS, board.work + IMPROVING] : [steps ?? Infinity, Infinity];
  const improver = new Improver(board);
  while (improver.steps < most && board.work < end && !isLate()) {
    if (improver.steps === 0) board.useGraph(style);
    if (!improver.step()) break;
  }
  return improver.steps;
}

/** The paper's planners, which take the robots in the scenario's order. */
function planByName(board: Board, { planner, k = 2 }: OwnGoalOptions, isLate: () => boolean): void {
  const robots = [...board.paces.keys()].filter((robot) => !board.isFixed(robot));
  const options = { k, isOnEdges: true, isLate };
  let failed = planner === "penalty" ? runPenaltyMethod(board, robots, options) : runPrioritisedPlanning(board, robots);
  // Where two meet exactly at the one place to pass, neither gains by a change of its own.
  if (planner === "penalty" && failed.length > 0)
    failed = runPenaltyMethod(board, robots, { ...options, staggered: failed });
  if (failed.length === 0) return;
  const name = planner === "penalty" ? `the penalty method with k = ${k}` : "prioritised planning";
  throw new MissionError(
    `not found: ${name} leaves no way for ${namesOf(board, failed)}; the default planner may find one`,
  );
}

const namesOf = ({ scenario }: Board, robots: number[]): string =>
  `${robots.length > 1 ? "robots" : "robot"} ${listSome(robots.map((robot) => scenario.robots[robot].id))}`;

function explain(
  board: Board,
  stuck: Map<number, number[]>,
  causes: Map<number, string | undefined>,
): string | undefined {
  const proofs = [...stuck.keys()].flatMap((robot) => causes.get(robot) ?? []);
  const open = [...stuck.keys()].filter((robot) => !causes.get(robot)).sort((a, b) => a - b);
  const rivals = [...new Set(open.flatMap((robot) => stuck.get(robot)?.slice(0, 2) ?? []))].filter(
    (robot) => !open.includes(robot),
  );
  const parts = [
    proofs.length > 0 && `proved impossible: ${proofs.join("; ")}`,
    open.length > 0 &&
      `not found in time: ${namesOf(board, open)} ${open.length > 1 ? "are" : "is"} stuck${rivals.length > 0 ? `, held up by ${namesOf(board, rivals)}` : ""}`,
  ];
  return parts.filter(Boolean).join("; ") || undefined;
}
