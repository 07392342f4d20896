import { centimetres } from "../../base/errors.ts";
import type { Report } from "../../model/plan/findings.ts";
import type { Outcome } from "../../simulation/simulator/outcome-judge.ts";

/** Seconds between lines, where there is no terminal on which to rewrite one. */
const LOG_EVERY = 5;

export interface ProgressLine {
  show(outcome: Outcome, time: number): void;
  end(): void;
}

/** Tells how a live mission is going. */
export function createProgress(planned: Report, broker: string | undefined): ProgressLine {
  const { stdout } = process;
  let shown = "";
  const where = broker === undefined ? "the embedded broker" : "the broker";
  const show = ({ arrived, minClearance }: Outcome, time: number): void => {
    const gap = planned.robots > 1 ? `, least gap ${centimetres(minClearance)}` : "";
    const driving = `${time.toFixed(0).padStart(3)} s: ${arrived} of ${planned.arrived} arrived${gap}`;
    const waiting = time === -Infinity ? `Robots are joining ${where}` : "Dispatched; robots are planning onboard";
    const line = time < 0 ? waiting : driving;
    const stage = time < 0 || stdout.isTTY ? line : String(Math.floor(time / LOG_EVERY));
    if (stage !== shown) stdout.write(stdout.isTTY ? `\r\x1b[K${line}` : `${line}\n`);
    shown = stage;
  };
  return { show, end: () => void (stdout.isTTY && stdout.write("\r\x1b[K")) };
}
