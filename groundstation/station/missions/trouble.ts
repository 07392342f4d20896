// What is wrong with a plan under way, if anything.
import { LEAST_MARGIN } from "../../../planner-core/messages.ts";
import { listSome } from "../../base/errors.ts";
import { pointToSegment } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { pointAlong, routeLength, traceRoute } from "../../model/scenario/segments.ts";
import type { Execution } from "../mqtt/execution.ts";
import type { ProgressReports } from "../mqtt/progress-reports.ts";
import type { Member, Roster } from "../mqtt/roster.ts";
import type { MissionIntent, PossiblePlaces } from "./intent.ts";
import { SURELY_STOPPED } from "./readiness.ts";

/** In margins. A robot stops itself at two, so this far off it has been pushed or carried. */
const MISPLACED = 3;
/** Metres. Further than this from its gate, a robot has room to drive. */
const AT_GATE = 0.05;

const roundOf = ({ checked, record }: Execution): Execution["checked"]["plan"]["rounds"][number] =>
  checked.plan.rounds[Math.max(0, record.round)];

/** Where each robot of a round may be: on its route, or where it stays. */
export function waysOf(execution: Execution): Point[][] {
  const { scenario, plan } = execution.checked;
  return scenario.robots.map(({ start }, robot) => {
    const { route } = roundOf(execution).legs[robot];
    const before = plan.rounds
      .slice(0, Math.max(0, execution.record.round))
      .findLast(({ legs }) => legs[robot].route.length > 0);
    const stand = before ? pointAlong(before.legs[robot].route, Infinity) : start;
    return route.length > 0 ? traceRoute(route) : [stand, stand];
  });
}

export const distanceToWay = ([x, y]: Point, way: Point[]): number =>
  way
    .slice(1)
    .reduce(
      (least, [toX, toY], at) => Math.min(least, pointToSegment(x, y, way[at][0], way[at][1], toX, toY)),
      Infinity,
    );

function isOff({ evidence }: Member, way: Point[], margin: number, since: number): boolean {
  const far = MISPLACED * Math.max(margin, LEAST_MARGIN);
  return evidence.length > 0 && evidence.every(({ x, y, at }) => at > since && distanceToWay([x, y], way) > far);
}

/** Robots that are not where the plan has them. The others know nothing of that, so it cannot wait. Only pictures taken since the round was sent count. */
export function findMisplaced(
  { checked, record }: Execution,
  ways: Point[][],
  roster: Roster,
  since: number,
): string[] {
  return checked.scenario.robots.flatMap(({ id, margin }, robot) => {
    const member = roster.members.get(id);
    if (!member) return [];
    const { tracked, state, status, parkedSince } = member;
    const end = ways[robot][ways[robot].length - 1];
    const way = tracked && record.arrived.includes(id) && tracked.at > parkedSince ? [end, end] : ways[robot];
    return isOff(member, way, margin, since) ||
      (state === "strayed" && status?.mission === record.number + record.round)
      ? [id]
      : [];
  });
}

/** The same for robots that take no part, and that the plan has as obstacles. */
export function findShifted(
  possiblePlaces: PossiblePlaces[],
  roster: Roster,
  since: number,
  marginOf: (id: string) => number,
): string[] {
  return possiblePlaces.flatMap(({ id, way }) => {
    const member = roster.members.get(id);
    return member && isOff(member, way, marginOf(id), since) ? [id] : [];
  });
}

/** At a standstill: those that hold the others up, and those among them that seem well but do not move. */
export function findHoldUps(
  execution: Execution,
  reports: ProgressReports,
  roster: Roster,
): { cause: string; stalled: string[] } {
  const gates = reports.gates();
  const causes: string[] = [];
  const stalled: string[] = [];
  execution.checked.scenario.robots.forEach(({ id }, robot) => {
    const [report, member] = [reports.of.get(id), roster.members.get(id)];
    if (!report || execution.hasArrived(id)) return;
    const state = member && execution.hasRestarted(member) ? "restarted" : (member?.state ?? "offline");
    if (state === "driving" && (gates[robot]?.s ?? Infinity) > report.passed + AT_GATE) stalled.push(id);
    else if (state !== "driving" && state !== "planning") causes.push(`${id} (${state})`);
  });
  const all = [...causes, ...stalled.map((id) => `${id} (stalled)`)];
  return { cause: all.length > 0 ? `held up by ${listSome(all)}` : "the robots do not hear each other", stalled };
}

/** From each robot's last report, as far as it could have driven before it was sure to stop. */
export function possiblePlacesOf(
  execution: Execution,
  reports: ProgressReports,
  connectedAt: number,
): PossiblePlaces[] {
  const ways = waysOf(execution);
  return execution.checked.scenario.robots.map(({ id, margin, maxSpeed }, robot) => {
    const { route } = roundOf(execution).legs[robot];
    const way = ways[robot];
    if (route.length === 0) return { id, places: [way[0]], way };
    const length = routeLength(route);
    const { passed, heardAt } = reports.of.get(id) ?? { passed: 0, heardAt: -Infinity };
    const from = Math.min(length, passed);
    // It may go on while the station is away, then for a while unheard, and as long again until it hears the cancel.
    const seconds = Math.max(0, connectedAt - heardAt) + 2 * SURELY_STOPPED;
    const span = Math.min(length - from, 2 * margin + seconds * maxSpeed);
    const steps = Math.max(1, Math.ceil(span / (2 * margin)));
    const places = Array.from({ length: steps + 1 }, (_, step) => pointAlong(route, from + (span * step) / steps));
    return { id, way, places: places.map(([x, y]): Point => [Number(x.toFixed(4)), Number(y.toFixed(4))]) };
  });
}

/** How much of its route each robot that drives has left. */
export function remainingPathsOf(execution: Execution, reports: ProgressReports): MissionIntent["left"] {
  return execution.checked.scenario.robots.flatMap(({ id }, robot) => {
    const report = reports.of.get(id);
    return report ? { id, metres: Math.max(0, routeLength(roundOf(execution).legs[robot].route) - report.passed) } : [];
  });
}
