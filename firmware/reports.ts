import type { Gates } from "../planner-core/gates.ts";
import { Progress } from "../planner-core/messages.ts";
import { floatsReader } from "./cbor.ts";

/**
 * Feeds neighbours' progress to the gates, and calls `setGate` with the nearest gate's limit. Only a report that could
 * move the nearest gate goes to them at once. Of the others, each neighbour's newest waits until its gate is the nearest.
 * Returns the function that takes a neighbour's report.
 */
export function hearReports(
  gates: Gates,
  mission: number,
  setGate: (limit: number) => void,
): (neighbour: number, payload: string) => void {
  const queue = gates.queue;
  /** The distances that wait, or -1. */
  const waiting = new Float64Array(queue.length);
  waiting.fill(-1);
  const limits = gates.limits;
  const report = gates.report;
  const read = floatsReader(Progress.Size);

  // It passes on one report in each event, to keep that short.
  const hear = (neighbour?: number, payload?: string): void => {
    const progress = payload && read(payload);
    if (progress && progress[Progress.Mission] === mission) waiting[neighbour as number] = progress[Progress.Passed];
    const passed = waiting[(neighbour = queue[0])];
    if (passed >= 0) {
      waiting[neighbour] = -1;
      report(neighbour, passed);
      setGate(limits[(neighbour = queue[0])]);
      if (waiting[neighbour] >= 0) setTimeout(hear, 0);
    }
  };
  return hear;
}
