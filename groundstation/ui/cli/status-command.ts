import { findFleet } from "../../robots/fleet/home.ts";
import type { MissionView, RobotView, StationView } from "../../station/missions/status.ts";
import { type RemoteFlags, reachStation } from "./remote.ts";

/** Seconds. An older position is shown with its age. */
const FRESH = 3;

export async function runStatus(flags: RemoteFlags): Promise<void> {
  const view = await reachStation(findFleet(flags.fleet), flags).call<StationView>("status");
  console.log(flags.json ? JSON.stringify({ ok: true, ...view }) : describeStation(view));
}

export function describeMission({ number, state, round, rounds, driving, arrived, time, cause }: MissionView): string {
  if (cause) return `mission ${number} is ${state}: ${cause}`;
  const stage = rounds > 1 ? `, round ${round} of ${rounds}` : "";
  const clock = time === null ? "" : ` after ${Math.max(0, time).toFixed(0)} s`;
  return `mission ${number} is ${state}${stage}: ${arrived} of ${driving} arrived${clock}`;
}

function describeStation({ fleet, broker, stopped, paused, mission, robots }: StationView): string {
  const online = robots.filter(({ state }) => state !== "offline").length;
  const rows = [["robot", "state", "x", "y", "heading", "firmware", "free", ""], ...robots.map(rowOf)];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const table = rows.map((row) =>
    row
      .map((cell, column) => cell.padEnd(widths[column]))
      .join("  ")
      .trimEnd(),
  );
  return [
    `Fleet "${fleet}": ${online} of ${robots.length} robots online`,
    ...(broker === "lost" ? ["The station has lost the broker."] : []),
    ...(stopped ? ["EMERGENCY STOP; giveway release ends it."] : paused ? ["Paused; giveway resume goes on."] : []),
    ...(mission ? [`The newest ${describeMission(mission)}`] : []),
    ...(robots.length > 0 ? ["", ...table] : []),
  ].join("\n");
}

function rowOf({ id, state, position, version, program, memory, problem }: RobotView): string[] {
  const age =
    position && (position.age === null ? "position from before" : `position ${position.age.toFixed(0)} s old`);
  return [
    id,
    state,
    ...[position?.x, position?.y, position?.heading].map((value) => value?.toFixed(2) ?? "-"),
    [version, program?.slice(0, 8)].filter(Boolean).join(" ") || "-",
    String(memory ?? "-"),
    [problem, (position?.age ?? Infinity) > FRESH && age].filter(Boolean).join("; "),
  ];
}
