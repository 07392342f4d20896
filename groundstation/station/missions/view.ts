import type { State } from "../../../planner-core/messages.ts";
import { arrivalTimes, shortfall, warningOf } from "../../model/plan/summary.ts";
import type { Execution } from "../mqtt/execution.ts";
import type { TrackerNews } from "../mqtt/relay.ts";
import { type Member, STALE } from "../mqtt/roster.ts";
import type { Station } from "../mqtt/station.ts";
import { isParked } from "../mqtt/statuses.ts";
import type { MissionIntent } from "./intent.ts";
import { readinessOf } from "./readiness.ts";
import type { FleetConfig } from "./scenario-from-fleet.ts";
import type { MissionView, RobotView, StationView } from "./status.ts";

const milli = (value: number): number => Math.round(value * 1000) / 1000;

export function viewStation(
  station: Station,
  intent: MissionIntent | undefined,
  fleet: FleetConfig,
  relay: TrackerNews,
): StationView {
  const { roster, orders, execution, options } = station;
  const ids = new Set([...fleet.robots.map(({ id }) => id), ...[...roster.members.keys()].sort()]);
  const drivers = new Set(station.isUnderWay ? execution?.drivers : []);
  const viewRobot = (id: string): RobotView => {
    const member = roster.members.get(id);
    const { newest: sighting, status } = member ?? {};
    const problem = member && (relay.complaintAbout(member) ?? problemOf(member, station, drivers.has(id)));
    return {
      id,
      state: member?.state ?? "offline",
      position: sighting
        ? {
            x: milli(sighting.x),
            y: milli(sighting.y),
            heading: milli(Math.atan2(Math.sin(sighting.heading), Math.cos(sighting.heading))),
            age: Number.isFinite(sighting.at) ? milli(options.clock.now() - sighting.at) : null,
          }
        : null,
      silence: member && Number.isFinite(member.silence) ? milli(member.silence) : null,
      version: status?.firmware?.version ?? null,
      program: status?.firmware?.program ?? null,
      memory: status?.memory ?? null,
      obeys: orders.isObeyedBy(status?.control),
      problem: problem ?? null,
    };
  };
  return {
    fleet: fleet.name,
    broker: options.bus.isConnected ? "connected" : "lost",
    stopped: orders.isStopped,
    paused: orders.isPaused,
    mission: execution && intent ? viewMission(execution, intent, station) : null,
    robots: [...ids].map(viewRobot),
  };
}

function viewMission(
  { checked, record, drivers }: Execution,
  intent: MissionIntent,
  { orders, options }: Station,
): MissionView {
  const { scenario, plan } = checked;
  const { phase, replans, cause } = intent;
  const isUnderWay = phase === "driving" || phase === "replanning";
  return {
    number: intent.number,
    name: scenario.name ?? "",
    state: !isUnderWay
      ? (phase as MissionView["state"])
      : orders.isPaused
        ? "paused"
        : phase === "driving"
          ? "running"
          : "replanning",
    round: Math.max(0, record.round) + 1,
    rounds: plan.rounds.length,
    robots: intent.scenario.robots.map(({ id }) => id),
    driving: drivers.length,
    arrived: record.arrived.length,
    time: record.round < 0 || !isUnderWay ? null : milli(options.clock.now() - record.start),
    plannedMakespan: milli(Math.max(...arrivalTimes(plan))),
    replans,
    cause: cause ?? null,
    shortfall: (replans === 0 && shortfall(scenario, plan)) || null,
    warning: warningOf(checked) ?? null,
  };
}

const TROUBLES: Partial<Record<State, string>> = {
  fault: "its program failed; restart it",
  strayed: "off its route",
  offline: "not heard; the others wait for it",
};

function problemOf(member: Member, station: Station, isDriver: boolean): string | undefined {
  const { state } = member;
  if (!isDriver || station.execution?.hasArrived(member.id)) {
    if (state === "fault") return TROUBLES.fault;
    // A robot that has only just parked has not been pictured there yet.
    const hasSettled =
      isParked(state) && (state === "locating" || station.options.clock.now() > member.parkedSince + STALE);
    return hasSettled ? readinessOf(member, station).whyUnready : undefined;
  }
  if (station.execution?.hasRestarted(member)) return "restarted; it takes part again in the next plan";
  return state === "unsure" && !member.isLocated ? "not seen by the tracker" : TROUBLES[state];
}
