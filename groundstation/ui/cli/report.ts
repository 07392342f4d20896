import { centimetres } from "../../base/errors.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import type { Report } from "../../model/plan/findings.ts";
import type { Bound, Plan } from "../../model/plan/plan.ts";
import { type Assigned, arrivalTimes, lastGoal, shortfall, unfilledGoals } from "../../model/plan/summary.ts";
import type { Objective } from "../../model/scenario/scenario.ts";
import { costOf } from "../../planning/scheduling/problem.ts";
import type { Outcome } from "../../simulation/simulator/outcome-judge.ts";

export function reportPlan(file: string, checked: CheckedPlan): Report {
  const { scenario, plan } = checked;
  const arrived = scenario.robots.filter((_, robot) => lastGoal(plan, robot) !== null).length;
  return { ...reportOf(file, checked, arrivalTimes(plan), shortfall(scenario, plan)), arrived };
}

interface Reported extends Pick<CheckedPlan, "verdict" | "planMs"> {
  scenario: { goals: unknown[]; objective: Objective };
  plan: Assigned & Pick<Plan, "bound" | "steps">;
}

/** For a plan on the floor or in the air. */
export function reportOf(
  file: string,
  { scenario, plan, verdict, planMs }: Reported,
  arrivals: number[],
  failure?: string,
): Report {
  return {
    ok: failure === undefined,
    error: failure && `${file}: ${failure}`,
    robots: arrivals.length,
    arrived: arrivals.filter((_, robot) => plan.rounds.some(({ legs }) => legs[robot].goal !== null)).length,
    ...figures(arrivals, verdict),
    planMs: Math.round(planMs * 10) / 10,
    ...(plan.bound && boundOf(plan.bound, costOf(scenario, arrivals))),
    steps: plan.steps,
    rounds: plan.rounds.length,
    unfilledGoals: unfilledGoals(scenario.goals.length, plan),
  };
}

function boundOf(bound: Bound, value: number): Pick<Report, "lowerBound" | "boundHoldsFor" | "gap"> {
  const gap = value > 0 ? Math.max(0, 1 - bound.value / value) : 0;
  return { lowerBound: micro(bound.value), boundHoldsFor: bound.holdsFor, gap: micro(gap) };
}

export function reportRun(file: string, planned: Report, outcome: Outcome): Report {
  return {
    ...planned,
    ok: planned.ok && outcome.failure === undefined,
    error: outcome.failure ? `${file}: ${outcome.failure}` : planned.error,
    arrived: outcome.arrived,
    ...figures(outcome.arrivals, outcome),
    plannedMakespan: planned.makespan,
    firstMotion: outcome.firstMotion === undefined ? null : micro(outcome.firstMotion),
  };
}

/** The contract's fields, for a command that got no plan. */
export const reportFailure = (error: string): object => ({
  ok: false,
  error,
  robots: null,
  arrived: 0,
  makespan: null,
  totalTime: null,
  minClearance: null,
  planMs: null,
});

type Clearances = Pick<Report, "minClearance" | "minWallClearance">;

function figures(arrivals: number[], gaps: Clearances): Clearances & Pick<Report, "makespan" | "totalTime"> {
  return {
    makespan: micro(Math.max(...arrivals)),
    totalTime: micro(arrivals.reduce((sum, arrival) => sum + arrival, 0)),
    minClearance: micro(gaps.minClearance < Infinity ? gaps.minClearance : gaps.minWallClearance),
    minWallClearance: micro(gaps.minWallClearance),
  };
}

const micro = (value: number): number => Math.round(value * 1e6) / 1e6;

const SCOPES = { any: "any motion", paths: "these paths", zones: "these paths, margins and headways" };

const describeBound = ({ lowerBound = 0, gap = 0, boundHoldsFor = "any" }: Report): string =>
  `  lower bound ${lowerBound.toFixed(1)} s for ${SCOPES[boundHoldsFor]}; gap ${(100 * gap).toFixed(1)}%`;

/** The report in words, under a heading such as "Planned". */
export function describe(heading: string, report: Report): string {
  const rounds = report.rounds > 1 ? ` in ${report.rounds} rounds` : "";
  const planned = report.plannedMakespan === undefined ? "" : ` (planned: ${report.plannedMakespan.toFixed(1)} s)`;
  const between = report.robots > 1 ? `${centimetres(report.minClearance)} between robots, ` : "";
  return [
    `${heading}: ${report.arrived} of ${report.robots} robots to goals${rounds}`,
    `  makespan    ${report.makespan.toFixed(1)} s${planned}`,
    `  total time  ${report.totalTime.toFixed(1)} s`,
    ...(report.boundHoldsFor && !planned ? [describeBound(report)] : []),
    `  least gap   ${between}${centimetres(report.minWallClearance)} to a wall`,
    ...(report.unfilledGoals.length > 0 ? [`  goals left  ${report.unfilledGoals.length}`] : []),
  ].join("\n");
}
