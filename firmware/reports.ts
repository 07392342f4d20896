import type { Gates } from "../planner-core/gates.ts";
import { Progress } from "../planner-core/messages.ts";
import type { FixedFloats } from "./cbor.ts";
import type { Listener } from "./mqtt-reader.ts";

/**
 * Feeds neighbours' progress to the gates, and calls `setGate` with the nearest gate's limit. Only a report that could
 * move the nearest gate is read at once. Of the others, each neighbour's newest waits until its gate is the nearest.
 * Returns the listener for a neighbour's reports.
 */
export function hearReports(
  gates: Gates,
  mission: number,
  read: FixedFloats["read"],
  setGate: (limit: number) => void,
): (neighbour: number) => Listener {
  const queue = gates.queue;
  const unread: (string | undefined)[] = [];

  // One in each event, to keep it short.
  const readNearest = (): void => {
    let nearest = queue[0];
    const progress = unread[nearest] && read(unread[nearest] as string);
    delete unread[nearest];
    if (progress && progress[Progress.Mission] === mission) gates.report(nearest, progress[Progress.Passed]);
    nearest = queue[0];
    setGate(gates.limits[nearest]);
    if (unread[nearest]) setTimeout(readNearest, 0);
  };

  return (neighbour) => (payload) => {
    unread[neighbour] = payload;
    if (unread[queue[0]]) readNearest();
  };
}
