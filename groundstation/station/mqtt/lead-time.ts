// Onboard planning runs down the priorities, one robot after another, on slow processors. The station estimates how
// long that takes, and starts the mission's clock late enough that nobody is held up by it.
import { headway } from "../../../planner-core/slots.ts";
import { timeAt } from "../../../planner-core/trajectory.ts";
import type { Round, Zone } from "../../model/plan/plan.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { goesFirst, packTrajectory } from "../../planning/coordination/packing.ts";
import { arrival, freeRunOf } from "../../planning/coordination/rehearsal.ts";

/** Seconds on an ESP32 that is also following its camera, fitted to the simulator's. */
const COST = {
  dispatch: 0.5,
  segment: 0.03,
  neighbour: 0.03,
  /** To receive and read one trajectory. */
  message: 0.08,
  zone: 0.04,
  /** To search the slots and publish. */
  search: 0.16,
  knot: 0.004,
};

/** Those costs include the network's share, which no processor shortens. So a faster one counts as this. */
const MOST_SPEED = 4;

/** The start is put off for up to this many seconds even where the mission could do without. */
const PATIENCE = 4;

export interface LeadTime {
  /** Seconds from the dispatch to the trajectories' time 0. */
  seconds: number;
  /** The round's zones. Where a higher robot would have to wait to learn that it goes first, that is now fixed. */
  zones: Zone[];
}

/** `speeds` tell how many times as fast as that ESP32 each robot plans. */
export function planLeadTime(robots: readonly Robot[], round: Round, speeds: readonly number[] = []): LeadTime {
  const slowness = robots.map((_, robot) => 1 / Math.min(speeds[robot] ?? 1, MOST_SPEED));
  const ready = readyTimes(round, slowness);
  const trajectories = round.legs.map((leg) => packTrajectory(leg.trajectory));
  /** The least lead time at which the lower robot's word is in time. */
  const needed = ({ higher, lower }: Zone): number => {
    const { maxSpeed, maxAccel, latency } = robots[higher.robot];
    const braking = timeAt(trajectories[higher.robot], higher.enter) - headway(maxSpeed, maxAccel, latency);
    return ready[lower.robot] + COST.message * slowness[higher.robot] - Math.max(0, braking);
  };
  const lowerGoesFirst = ({ higher, lower }: Zone): boolean => !goesFirst(higher, lower, trajectories);

  let seconds = 0;
  round.legs.forEach(({ route, trajectory }, robot) => {
    if (route.length === 0) return;
    // It is best ready by the time that it would start to turn, but it can spend any planned wait on planning.
    const departure = (trajectory.find((knot) => knot.a > 0)?.t ?? 0) - route[0].pause;
    const waiting = arrival(trajectories[robot]) - arrival(freeRunOf(route, robots[robot]));
    seconds = Math.max(seconds, Math.min(PATIENCE, ready[robot] - departure), ready[robot] - waiting);
  });
  for (const zone of round.zones) {
    if (zone.order === "open" && (needed(zone) <= PATIENCE || lowerGoesFirst(zone))) {
      seconds = Math.max(seconds, needed(zone));
    }
  }
  // A higher robot's trajectory does not show a wait for a lower one, so beside such a zone no decision would be safe.
  const fixesAll = round.zones.some((zone) => zone.order === "lower");
  const settle = (zone: Zone): Zone =>
    zone.order === "open" && (fixesAll || needed(zone) > seconds)
      ? { ...zone, order: lowerGoesFirst(zone) ? "lower" : "higher" }
      : zone;
  return { seconds, zones: round.zones.map(settle) };
}

/** When each robot publishes its trajectory, in seconds from the dispatch. */
function readyTimes({ legs, zones }: Round, slowness: readonly number[]): number[] {
  const neighbours = legs.map(() => new Set<number>());
  const zonesAbove = legs.map(() => new Map<number, number>());
  for (const { higher, lower, order } of zones) {
    neighbours[higher.robot].add(lower.robot);
    neighbours[lower.robot].add(higher.robot);
    const above = zonesAbove[lower.robot];
    if (order !== "lower") above.set(higher.robot, (above.get(higher.robot) ?? 0) + 1);
  }
  const ready: number[] = [];
  for (const robot of [...legs.keys()].sort((a, b) => legs[a].priority - legs[b].priority)) {
    const slow = slowness[robot];
    let time =
      slow * (COST.dispatch + COST.segment * legs[robot].route.length + COST.neighbour * neighbours[robot].size);
    for (const [higher, count] of [...zonesAbove[robot]].sort((a, b) => ready[a[0]] - ready[b[0]])) {
      time = Math.max(time, ready[higher]) + slow * (COST.message + COST.zone * count);
    }
    ready[robot] = time + slow * (COST.search + COST.knot * legs[robot].trajectory.length);
  }
  return ready;
}
