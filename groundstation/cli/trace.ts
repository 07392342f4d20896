import { planPoses } from "../checker/motion.ts";
import { InputError } from "../errors.ts";
import type { CheckedPlan } from "../plan/plan-mission.ts";
import { arrivalTimes } from "../plan/summary.ts";
import type { Tracer } from "../simulator/world.ts";
import type { OutputFile } from "./output-file.ts";

const MOST_ROWS = 100_000_000;

/** Writes the CSV of `--trace`. */
export function createTracer(file: OutputFile, { scenario, plan }: CheckedPlan, dt: number): Tracer {
  const rows = (scenario.robots.length * Math.max(...arrivalTimes(plan))) / dt;
  if (rows > MOST_ROWS) throw new InputError(`--dt: ${dt} would give over ${MOST_ROWS} rows; take a longer step`);
  const names = scenario.robots.map((robot) => csvText(robot.id));
  file.write("t,robot,x,y\n");
  return {
    dt,
    write: (t, positions) => {
      positions.forEach(([x, y], robot) => {
        file.write(`${t.toFixed(6)},${names[robot]},${x.toFixed(6)},${y.toFixed(6)}\n`);
      });
    },
  };
}

export function tracePlan({ scenario, plan }: CheckedPlan, tracer: Tracer): void {
  const poseAt = planPoses(scenario, plan);
  const steps = Math.ceil(Math.max(...arrivalTimes(plan)) / tracer.dt);
  for (let step = 0; step <= steps; step++) {
    const t = step * tracer.dt;
    tracer.write(
      t,
      scenario.robots.map((_, robot) => poseAt(robot, t)).map(({ x, y }) => [x, y]),
    );
  }
}

/** Quoted as in RFC 4180. An apostrophe keeps a spreadsheet from running the text as a formula. */
function csvText(text: string): string {
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return /[",;]|^\s|\s$/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}
