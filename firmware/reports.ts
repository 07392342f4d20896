import type { Gates } from "../planner-core/gates.ts";
import { Progress } from "../planner-core/messages.ts";
import { floatsReader } from "./cbor.ts";

/**
 * Feeds neighbours' progress to the gates, and calls `setGate` with the nearest gate's limit. Only a report that could
 * move the nearest gate is read at once. Of the others, each neighbour's newest waits until its gate is the nearest.
 * Returns the function that takes a neighbour's report.
 */
export function hearReports(
  gates: Gates,
  mission: number,
  setGate: (limit: number) => void,
): (neighbour: number, payload: string) => void {
  const queue = gates.queue;
  const unread: (string | undefined)[] = [];
  const read = floatsReader(Progress.Size);

  // It reads one report in each event, to keep that short.
  const hear = (neighbour?: number, payload?: string): void => {
    if (payload) unread[neighbour as number] = payload;
    if ((payload = unread[(neighbour = queue[0])])) {
      delete unread[neighbour];
      const progress = read(payload);
      if (progress && progress[Progress.Mission] === mission) gates.report(neighbour, progress[Progress.Passed]);
      setGate(gates.limits[(neighbour = queue[0])]);
      if (unread[neighbour]) setTimeout(hear, 0);
    }
  };
  return hear;
}
