import { parse } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { listSome, MissionError, warn } from "../../base/errors.ts";
import { readMissionFile } from "../../model/scenario/read.ts";
import { findFleet } from "../../robots/fleet/home.ts";
import { type Client, NoStation } from "../../station/api/client.ts";
import { readRequest, requestToJson } from "../../station/missions/request.ts";
import type { MissionView, StationView } from "../../station/missions/status.ts";
import { EXACT_BUDGET } from "./flags.ts";
import { type RemoteFlags, reachStation } from "./remote.ts";
import { describeMission } from "./status-command.ts";

/** Seconds: more than the station gives a planner, and how long `--wait` bears with a station that is gone. */
const PLANNING = 330;
const OUTAGE = 60;
const LOOK_EVERY_MS = 250;

export async function runSend(
  file: string,
  flags: RemoteFlags & { wait?: boolean; replace?: boolean; without?: string[]; exact?: boolean; budget?: number },
): Promise<void> {
  const fleet = findFleet(flags.fleet);
  const request = readRequest(readMissionFile(file, { real: true }));
  const body = requestToJson({
    name: parse(file).name,
    ...request,
    exact: flags.exact ? (flags.budget ?? EXACT_BUDGET) : request.exact,
    replace: request.replace || flags.replace === true,
    without: [...request.without, ...(flags.without ?? [])],
  });
  const sent = await reachStation(fleet, flags)
    .call<MissionView & { bystanders: string[] }>("mission", body, PLANNING)
    .catch((error: Error) => {
      if (!(error instanceof NoStation)) error.message = `${file}: ${error.message.replace(/^mission: /, "")}`;
      throw error;
    });
  const say = flags.json ? (): void => {} : console.log;
  say(`Sent mission ${sent.number} to ${listSome(sent.robots)}; planned makespan ${sent.plannedMakespan.toFixed(1)} s`);
  if (sent.bystanders.length > 0) say(`Planned around those that take no part: ${listSome(sent.bystanders)}`);
  if (sent.warning) warn(`${file}: ${sent.warning}`);

  const mission = flags.wait ? await follow(() => reachStation(fleet, flags), sent.number, say) : sent;
  const error =
    mission.state === "cancelled" ? `mission ${sent.number} was cancelled` : (mission.cause ?? mission.shortfall);
  if (flags.json) console.log(JSON.stringify({ ok: !error, error: error ?? undefined, ...sent, ...mission }));
  if (error) console.error(`error: ${file}: ${error}`);
  process.exitCode = error ? 1 : 0;
}

/** A station that restarts may come back on another port, so it is looked for each time. */
async function follow(reach: () => Client, number: number, say: (line: string) => void): Promise<MissionView> {
  let told: string[] = [];
  for (let heardAt = Date.now(); ; await sleep(LOOK_EVERY_MS)) {
    let view: StationView;
    try {
      view = await reach().call("status");
      heardAt = Date.now();
    } catch (error) {
      if (error instanceof NoStation && Date.now() - heardAt < OUTAGE * 1000) continue;
      throw error;
    }
    const { mission, robots } = view;
    if (mission?.number !== number) throw new MissionError(`the station no longer has mission ${number}`);
    const troubled = robots.filter(({ id, problem }) => problem && mission.robots.includes(id));
    const lines = [
      describeMission({ ...mission, time: null }),
      ...troubled.map(({ id, problem }) => `robot ${id}: ${problem}`),
    ];
    for (const line of lines) if (!told.includes(line)) say(line);
    told = lines;
    if (["done", "cancelled", "blocked"].includes(mission.state)) return mission;
  }
}
