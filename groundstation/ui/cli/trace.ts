import { setImmediate } from "node:timers/promises";
import { InputError } from "../../base/errors.ts";
import type { Place } from "../../base/geometry/metric.ts";
import { planPoses } from "../../model/checker/motion.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { arrivalTimes } from "../../model/plan/summary.ts";
import type { Tracer } from "../../simulation/simulator/world.ts";
import type { OutputFile } from "./output-file.ts";

const MOST_ROWS = 100_000_000;
/** Between so many, Ctrl-C is heard. */
const ROWS_AT_ONCE = 20_000;

/** Writes the CSV of `--trace`, for a plan that lasts until `end`. */
export function openTrace(
  file: OutputFile,
  ids: string[],
  end: number,
  dt: number,
  axes: "x,y" | "x,y,z",
): Tracer<Place> {
  if ((ids.length * end) / dt > MOST_ROWS)
    throw new InputError(`--dt: ${dt} would give over ${MOST_ROWS} rows; take a longer step`);
  const names = ids.map(csvText);
  file.write(`t,robot,${axes}\n`);
  return {
    dt,
    write: (t, positions) => {
      positions.forEach((place, robot) => {
        file.write(`${t.toFixed(6)},${names[robot]},${place.map((value) => value.toFixed(6)).join(",")}\n`);
      });
    },
  };
}

export async function writeTrace(
  tracer: Tracer<Place>,
  robots: number,
  end: number,
  placeAt: (robot: number, t: number) => Place,
): Promise<void> {
  for (let step = 0; step <= Math.ceil(end / tracer.dt); step++) {
    if (step % Math.ceil(ROWS_AT_ONCE / robots) === 0) await setImmediate();
    const t = step * tracer.dt;
    tracer.write(
      t,
      Array.from({ length: robots }, (_, robot) => placeAt(robot, t)),
    );
  }
}

export const createTracer = (file: OutputFile, { scenario, plan }: CheckedPlan, dt: number): Tracer<Place> =>
  openTrace(
    file,
    scenario.robots.map(({ id }) => id),
    Math.max(...arrivalTimes(plan)),
    dt,
    "x,y",
  );

export function tracePlan({ scenario, plan }: CheckedPlan, tracer: Tracer<Place>): Promise<void> {
  const poseAt = planPoses(scenario, plan);
  return writeTrace(tracer, scenario.robots.length, Math.max(...arrivalTimes(plan)), (robot, t) => {
    const { x, y } = poseAt(robot, t);
    return [x, y];
  });
}

/** Quoted as in RFC 4180. An apostrophe keeps a spreadsheet from running the text as a formula. */
function csvText(text: string): string {
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
