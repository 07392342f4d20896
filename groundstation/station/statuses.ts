import type { Status } from "../../planner-core/messages.ts";
import type { Bus } from "./bus.ts";
import { readStatus, topicOf } from "./wire.ts";

/** Each robot's newest status by its id, kept up to date. */
export function watchStatuses(
  bus: Bus,
  fleet: string,
  ids: string[],
  onStatus?: () => void,
): ReadonlyMap<string, Status> {
  const statuses = new Map<string, Status>();
  const byTopic = new Map(ids.map((id) => [topicOf(fleet, id, "status"), id]));
  bus.subscribe([...byTopic.keys()], (topic, payload) => {
    const status = readStatus(payload);
    if (!status) return;
    statuses.set(byTopic.get(topic) as string, status);
    onStatus?.();
  });
  return statuses;
}
