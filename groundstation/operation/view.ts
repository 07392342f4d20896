import type { State } from "../../planner-core/messages.ts";
import { arrivalTimes, shortfall, tightness } from "../plan/summary.ts";
import type { Mission } from "../station/mission.ts";
import type { TrackerRelay } from "../station/relay.ts";
import type { Member } from "../station/roster.ts";
import type { Station } from "../station/station.ts";
import { type FleetPlan, whyUnready } from "./muster.ts";
import type { MissionView, RobotView, StationView } from "./status.ts";

const milli = (value: number): number => Math.round(value * 1000) / 1000;

export function viewStation(station: Station, fleet: FleetPlan, relay: TrackerRelay): StationView {
  const { roster, orders, mission, options } = station;
  const ids = new Set([...fleet.robots.map(({ id }) => id), ...[...roster.members.keys()].sort()]);
  const drivers = new Set(station.isUnderWay ? mission?.drivers : []);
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
    mission: mission ? viewMission(mission, station) : null,
    robots: [...ids].map(viewRobot),
  };
}

export function viewMission({ checked, record, drivers }: Mission, { orders, options }: Station): MissionView {
  const { scenario, plan } = checked;
  return {
    number: record.number,
    name: scenario.name ?? "",
    state: record.ended ?? (orders.isPaused ? "paused" : "running"),
    round: Math.max(0, record.round) + 1,
    rounds: plan.rounds.length,
    robots: scenario.robots.map(({ id }) => id),
    driving: drivers.length,
    arrived: record.arrived.length,
    time: record.round < 0 || record.ended ? null : milli(options.clock.now() - record.start),
    plannedMakespan: milli(Math.max(...arrivalTimes(plan))),
    shortfall: shortfall(scenario, plan) ?? null,
    warning: tightness(checked) ?? null,
  };
}

const TROUBLES: Partial<Record<State, string>> = {
  fault: "its program failed; restart it",
  strayed: "off its route; put it back, or cancel",
  offline: "not heard; the others wait for it",
};

function problemOf(member: Member, station: Station, isDriver: boolean): string | undefined {
  const { state } = member;
  if (!isDriver || station.mission?.hasArrived(member.id)) {
    if (state === "fault") return TROUBLES.fault;
    return state !== "offline" && member.isAtRest ? whyUnready(member, station) : undefined;
  }
  if (station.mission?.hasRestarted(member)) return "restarted in mid-mission; cancel, and send the mission again";
  return state === "unsure" && !member.isLocated ? "not seen by the tracker" : TROUBLES[state];
}
