import type { Gates } from "../planner-core/gates.ts";
import { Progress } from "../planner-core/messages.ts";
import { fixedFloats } from "./cbor.ts";
import type { Listener } from "./mqtt-reader.ts";

/**
 * Feeds neighbours' progress to the gates, and calls `setGate` with the nearest gate's limit. Only a report that could
 * move the nearest gate is read at once. Of the others, each neighbour's newest waits until its gate is the nearest.
 * Returns the listener for a neighbour's reports.
 */
export function hearReports(
  gates: Gates,
  mission: number,
  setGate: (limit: number) => void,
): (neighbour: number) => Listener {
  const queue = gates.queue;
  const unread: (string | undefined)[] = [];
  const read = fixedFloats(Progress.Size).read;

  // Two at most, to keep the call short. Each further report reads two more.
  const readNearest = (): void => {
    for (let left = 2; left && unread[queue[0]]; left--) {
      const nearest = queue[0];
      const progress = read(unread[nearest] as string);
      unread[nearest] = undefined;
      if (progress && progress[Progress.Mission] === mission) gates.report(nearest, progress[Progress.Passed]);
    }
    setGate(gates.limits[queue[0]]);
  };

  return (neighbour) => (payload) => {
    unread[neighbour] = payload;
    if (unread[queue[0]]) readNearest();
  };
}
