import { listSome } from "../../base/errors.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { traceRoute } from "../../model/scenario/segments.ts";
import type { RemainingMission } from "./remaining-mission.ts";
import { distanceToWay } from "./trouble.ts";

/** Who keeps a mission from its end. `unhindered` is the plan that there would be if the bystanders were lifted off. */
export function explainBlocked(
  { absent, blocks: known, bystanders }: RemainingMission,
  missing: number,
  unhindered?: CheckedPlan,
): string {
  const blocks = (unhindered?.scenario.robots ?? []).flatMap(({ id, radius, margin, start }, robot) => {
    const way = unhindered?.plan.rounds.flatMap(({ legs }) => traceRoute(legs[robot].route)) ?? [];
    const inWay = bystanders.filter((other) => distanceToWay(other.start, way) < other.radius + radius + margin);
    const [first] = inWay.sort((a, b) => distance(a.start, start) - distance(b.start, start));
    return first ? [`${first.id} blocks ${id}`] : [];
  });
  return [
    `${missing} ${missing === 1 ? "goal" : "goals"} cannot be reached`,
    absent.size > 0 && `left out: ${listSome([...absent].map(([id, cause]) => `${id} (${cause})`))}`,
    known.length > 0 && listSome(known),
    blocks.length > 0 && listSome(blocks),
  ]
    .filter(Boolean)
    .join("; ");
}
