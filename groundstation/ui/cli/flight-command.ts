// `giveway plan` for a scenario in three dimensions.
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { centimetres, InputError, listSome, warn } from "../../base/errors.ts";
import { type Source, valueAt } from "../../base/input/source.ts";
import type { CheckedFlights } from "../../model/plan/checked.ts";
import type { Report } from "../../model/plan/findings.ts";
import { flightShortfall } from "../../model/plan/flight-shortfall.ts";
import { flightsToJson } from "../../model/plan-files/flight-file.ts";
import { hullOf } from "../../model/scenario/flight-scenario.ts";
import { buildFlights } from "../../model/scenario/flights.ts";
import { GRAVITY } from "../../model/scenario/robots.ts";
import { toCrazyswarm } from "../../planning/flight/crazyswarm.ts";
import { arrivalsOf, placesOf } from "../../planning/flight/piece.ts";
import { planFlights } from "../../planning/flight/plan.ts";
import { checkOutputs, makeFolder, withOutputs } from "./output-file.ts";
import type { Choices, PlanFlags } from "./plan-command.ts";
import { reportOf } from "./report.ts";
import { withTicker } from "./ticker.ts";
import { openTrace, writeTrace } from "./trace.ts";

const FOR_THE_FLOOR = {
  exact: "exact",
  planner: "planner",
  k: "k",
  steps: "steps",
  robots: "robots",
  anyGoal: "any-goal",
  svg: "svg",
};

export function planFlightFile(
  source: Source,
  flags: Choices & Pick<PlanFlags, "refine">,
): { checked: CheckedFlights; report: Report } {
  const { file } = source;
  for (const [key, flag] of Object.entries(FOR_THE_FLOOR))
    if (valueAt(flags, [key]))
      throw new InputError(`--${flag}: is for robots on a floor, and ${file} is in three dimensions`);
  const loaded = buildFlights(source);
  const checked = withTicker("Planning", () =>
    planFlights({ ...loaded, objective: flags.objective ?? loaded.objective }, flags),
  );
  const { scenario, plan, verdict } = checked;
  const { margin } = hullOf(scenario.robots);
  if (verdict.minClearance < 2 * margin - 1e-3 || verdict.minWallClearance < margin - 5e-4) {
    const gap = centimetres(Math.min(verdict.minClearance, verdict.minWallClearance));
    warn(
      `${file}: some starts or goals are so tight that the plan leaves only ${gap}, which is less than the margins.`,
    );
  }

  return { checked, report: reportOf(file, checked, arrivalsOf(plan), flightShortfall(checked)) };
}

export async function runFlights(source: Source, flags: PlanFlags): Promise<Report> {
  const { checked, report } = planFlightFile(source, flags);
  const { scenario, plan } = checked;
  const { crazyswarm: folder } = flags;
  const exported =
    folder === undefined ? [] : [...toCrazyswarm(scenario, plan)].map(([name, text]) => [join(folder, name), text]);
  checkOutputs(flags.out, flags.trace, ...exported.map(([path]) => path));
  for (const [path] of exported) makeFolder(dirname(path));
  await withOutputs([flags.out, flags.trace, ...exported.map(([path]) => path)], async ([out, trace, ...files]) => {
    out?.write(flightsToJson(checked));
    const ids = scenario.robots.map(({ id }) => id);
    const end = Math.max(...arrivalsOf(plan));
    if (trace)
      await writeTrace(openTrace(trace, ids, end, flags.dt, "x,y,z"), ids.length, end, placesOf(scenario, plan));
    files.forEach((csv, at) => {
      csv?.write(exported[at][1]);
    });
  });
  if (folder !== undefined) warnOfExport(folder, checked);
  return report;
}

function warnOfExport(folder: string, { scenario, plan }: CheckedFlights): void {
  const stale = join(folder, `round-${plan.rounds.length > 1 ? plan.rounds.length + 1 : 1}`);
  if (existsSync(stale)) warn(`${stale}: is from an earlier export, and no part of this plan`);
  const hasty = scenario.robots.filter(({ maxAccel }) => maxAccel >= GRAVITY).map(({ id }) => id);
  if (hasty.length > 0)
    warn(`${listSome(hasty)}: with a maxAccel above gravity, a descent may be quicker than a quadrotor can fall`);
}
