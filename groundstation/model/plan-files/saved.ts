// A saved plan of either format. It is checked again whenever it is read.

import { listSome, warn } from "../../base/errors.ts";
import { faultAt, type KeyPath, type Source, showPath, valueAt } from "../../base/input/source.ts";
import { refuseNewer } from "../../base/input/validate.ts";
import type { CheckedFlights, CheckedPlan } from "../plan/checked.ts";
import type { Judgement } from "../plan/findings.ts";
import { flightShortfall } from "../plan/flight-shortfall.ts";
import { lastGoal, shortfall, unfilledGoals } from "../plan/summary.ts";
import { mayTake } from "../scenario/own-goals.ts";
import { FLIGHT_FORMAT, parseFlights } from "./flight-file.ts";
import { FORMAT, parsePlan, unlessFaulty } from "./plan-file.ts";

export type Saved = { isFlight: false; checked: CheckedPlan } | { isFlight: true; checked: CheckedFlights };

export const isPlan = ({ data }: Source): boolean =>
  [FORMAT, FLIGHT_FORMAT].includes(valueAt(data, ["format"]) as string);

function parse(source: Source): Saved {
  if (!isPlan(source)) throw faultAt(source, [], "not a plan; giveway plan --out writes one");
  refuseNewer(source, 1);
  const saved: Saved =
    valueAt(source.data, ["format"]) === FORMAT
      ? { isFlight: false, checked: parsePlan(source) }
      : { isFlight: true, checked: parseFlights(source) };
  const { scenario } = saved.checked;
  const ids = new Set<string>();
  for (const [robot, { id }] of scenario.robots.entries()) {
    if (ids.has(id)) throw faultAt(source, ["scenario", "robots", robot], "another robot has this id");
    ids.add(id);
  }
  // A key that was misspelt in an edit would be judged as if it were not there.
  const places: KeyPath[] = [[], ["map"], ...scenario.robots.map((_, robot) => ["robots", robot])];
  const unread = places.flatMap((path) =>
    Object.keys(valueAt(source.data, ["scenario", ...path]) as object)
      .filter((key) => valueAt(scenario, [...path, key]) === undefined)
      .map((key) => showPath(["scenario", ...path, key])),
  );
  if (unread.length > 0) warn(`${source.file}: these keys are not read: ${listSome(unread)}`);
  return saved;
}

/** Throws unless the plan passes. */
export function openPlan(source: Source): Saved {
  const saved = parse(source);
  unlessFaulty(source, saved.checked);
  return saved;
}

export function judgePlan(source: Source): Judgement {
  const saved = parse(source);
  const { scenario, plan, verdict } = saved.checked;
  const faults: Judgement["faults"] = [...verdict.faults];
  if (faults.length === 0 && leavesGoals(saved)) {
    const empty = listSome(unfilledGoals(scenario.goals.length, plan).map((goal) => `goals[${goal}]`));
    faults.push({ kind: "goal", message: `no robot ends on ${empty}` });
  }
  const known = (gap: number): number | null => (Number.isFinite(gap) ? Math.round(gap * 1e6) / 1e6 : null);
  return {
    ok: faults.length === 0,
    faults,
    minClearance: known(verdict.minClearance),
    minWallClearance: known(verdict.minWallClearance),
  };
}

/** Whether goals stay empty although there are robots for them. */
function leavesGoals({ isFlight, checked }: Saved): boolean {
  if (isFlight) return flightShortfall(checked) !== undefined;
  const { scenario, plan } = checked;
  const empty = unfilledGoals(scenario.goals.length, plan).map((goal) => scenario.goals[goal]);
  const idle = scenario.robots.filter(({ parked }, robot) => !parked && lastGoal(plan, robot) === null);
  return shortfall(scenario, plan) !== undefined || idle.some((robot) => empty.some((goal) => mayTake(robot, goal)));
}
