// A formation's stops, from one plan to the next. It waits at a stop for those that are missing until that is given up.
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { goalsByStop } from "../../model/scenario/formation.ts";
import type { MissionIntent } from "./intent.ts";

/** For each stop of the formation, how many places a plan fills. */
function filledByStop({ scenario, plan }: CheckedPlan): number[] {
  const filled = new Set(plan.rounds.flatMap(({ legs }) => legs.map(({ goal }) => goal)));
  return goalsByStop(scenario).map((goals) => goals.filter((goal) => filled.has(goal)).length);
}

/** The intent as far as the first stop that a plan leaves short, if there are others after that one. */
export function upToShortStop(intent: MissionIntent, checked: CheckedPlan): MissionIntent | undefined {
  const { scenario } = intent;
  const { formation } = scenario;
  const [ahead, filled] = [goalsByStop(scenario), filledByStop(checked)];
  const end = ahead.findIndex((goals, stop) => filled[stop] < goals.length) + 1;
  if (!formation || end === 0 || end === ahead.length) return undefined;
  const goals = scenario.goals.slice(0, ahead.slice(0, end).flat().length);
  return {
    ...intent,
    scenario: { ...scenario, goals, formation: { ...formation, stops: formation.stops.slice(0, end) } },
  };
}

/** Takes the stops before a plan's round out of the intent, and notes those that it left short. */
export function dropStops(intent: MissionIntent, checked: CheckedPlan, round: number): void {
  const present = goalsByStop(checked.scenario).flatMap((goals, stop) => (goals.length > 0 ? stop : []))[round];
  const [passed, filled] = [goalsByStop(intent.scenario).slice(0, present), filledByStop(checked)];
  const short = passed.flatMap((goals, stop) => (filled[stop] < goals.length ? stop : []));
  intent.missed = [...(intent.missed ?? []), ...short];
  intent.scenario = { ...intent.scenario, goals: intent.scenario.goals.slice(passed.flat().length) };
  intent.wanted -= passed.flat().length;
}

export const describeMissed = ({ missed = [] }: MissionIntent): string | undefined =>
  missed.length > 0 ? `not all robots came to ${missed.map((stop) => `formation.to[${stop}]`).join(", ")}` : undefined;
