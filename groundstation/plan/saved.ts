// A saved plan of either format. It is checked again whenever it is read.
import type { CheckedFlights } from "../flight/plan.ts";
import { FLIGHT_FORMAT, parseFlights } from "../flight/plan-file.ts";
import { faultAt, type Source, valueAt } from "../input/source.ts";
import { refuseNewer } from "../input/validate.ts";
import type { Judgement } from "./findings.ts";
import { FORMAT, parsePlan, unlessFaulty } from "./plan-file.ts";
import type { CheckedPlan } from "./plan-mission.ts";

export type Saved = { isFlight: false; checked: CheckedPlan } | { isFlight: true; checked: CheckedFlights };

export const isPlan = ({ data }: Source): boolean =>
  [FORMAT, FLIGHT_FORMAT].includes(valueAt(data, ["format"]) as string);

function parse(source: Source): Saved {
  if (!isPlan(source)) throw faultAt(source, [], "not a plan; giveway plan --out writes one");
  refuseNewer(source, 1);
  return valueAt(source.data, ["format"]) === FORMAT
    ? { isFlight: false, checked: parsePlan(source) }
    : { isFlight: true, checked: parseFlights(source) };
}

/** Throws unless the plan passes. */
export function openPlan(source: Source): Saved {
  const saved = parse(source);
  unlessFaulty(source, saved.checked);
  return saved;
}

export function judgePlan(source: Source): Judgement {
  const { faults, minClearance, minWallClearance } = parse(source).checked.verdict;
  const known = (gap: number): number | null => (Number.isFinite(gap) ? Math.round(gap * 1e6) / 1e6 : null);
  return {
    ok: faults.length === 0,
    faults,
    minClearance: known(minClearance),
    minWallClearance: known(minWallClearance),
  };
}
