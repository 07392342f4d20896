import { statSync } from "node:fs";
import { join, parse, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { isLoopback } from "../../base/listen.ts";
import { planInThread } from "../../planning/plan-in-thread.ts";
import type { Fleet } from "../../robots/fleet/fleet.ts";
import { followFleet } from "../../robots/fleet/follow.ts";
import { loadFleet } from "../../robots/fleet/load.ts";
import { openFolder, readSecrets } from "../../robots/fleet/secrets.ts";
import { connectClient } from "../../station/api/client.ts";
import { routesOf } from "../../station/api/routes.ts";
import { Front } from "../../station/front/front.ts";
import type { FrontOptions } from "../../station/front/messages.ts";
import { diskStore } from "../../station/missions/file-store.ts";
import { FleetService } from "../../station/missions/fleet-service.ts";
import { Journal } from "../../station/missions/journal.ts";
import {
  readStationAddress,
  type StationAddress,
  takeStop,
  writeStationAddress,
} from "../../station/missions/station-address.ts";
import { readBrokerUrl } from "../../station/mqtt/outside-broker.ts";
import { cameraRoutes } from "../dashboard/camera-routes.ts";
import { feedRoutes, previewRoute } from "../dashboard/routes.ts";
import { Recorder } from "../recording/recorder.ts";
import { LiveFeed } from "../views/live-feed.ts";
import { closeAll, interruption } from "./clean-up.ts";
import { createLog, logChanges } from "./station-log.ts";

export interface StationFlags {
  fleet?: string;
  broker?: string;
  ca?: string;
  listen?: string;
  mqttPort?: number;
  httpListen: string;
  httpPort: number;
  record?: string;
}

/** Runs until it is interrupted. */
export async function runStation(flags: StationFlags): Promise<void> {
  const fleet = loadFleet(flags.fleet);
  if (flags.broker !== undefined && (flags.listen !== undefined || flags.mqttPort !== undefined)) {
    throw new InputError("--listen and --mqtt-port are for the embedded broker, and cannot go with --broker");
  }
  if (flags.broker === undefined && flags.ca !== undefined) throw new InputError("--ca: needs an mqtts:// broker");
  openFolder(fleet);
  const { token } = readSecrets(fleet);
  await refuseSecond(fleet, token);

  const log = createLog();
  const cleanUps: (() => unknown)[] = [];
  try {
    const { front, address } = await (flags.broker === undefined ? embedBroker : joinBroker)(fleet, flags, log);
    cleanUps.push(() => front.close());
    const current = followFleet(fleet, log);
    const service = takeStop(
      fleet,
      (isStopped) =>
        new FleetService({
          isStopped,
          bus: front,
          clock: front.clock,
          relay: (roster) => front.relayFor(roster),
          fleet: current,
          // Taking over a plan copies its map, which may take long.
          plan: (...task) => planInThread(...task).finally(() => front.caughtUp()),
          journal: new Journal(diskStore(fleet.folder)),
          warn: log,
        }),
    );
    cleanUps.push(() => service.close());
    const recorder = flags.record === undefined ? undefined : await record(flags.record, log);
    if (recorder) cleanUps.push(() => recorder.close());
    const feed = new LiveFeed({ kind: "station" }, service, recorder);
    cleanUps.push(() => feed.close());
    const routes = new Map([
      ...routesOf(service),
      ...feedRoutes(feed),
      previewRoute(service),
      ...cameraRoutes(service, current),
    ]);
    const api = await front.serve(
      routes,
      () => service.view(),
      { host: flags.httpListen, port: flags.httpPort },
      token,
    );
    cleanUps.push(api.close, () => writeStationAddress(fleet, address));
    writeStationAddress(fleet, { ...address, url: api.url });
    const interrupted = interruption();
    console.log(`Dashboard ${api.pageUrl}`);
    console.log(`HTTP API  ${api.url}, with the token in ${join(fleet.folder, "secrets.json")}`);
    console.log(`The station of the fleet "${fleet.name}" is running. Ctrl-C ends it, and does not stop the robots.`);
    cleanUps.push(logChanges(service, log));
    await Promise.race([interrupted, front.failure]);
  } finally {
    await closeAll(cleanUps);
  }
}

/** Without its map, which the front has no use for. */
const homeOf = ({ name, folder, trackerDelay }: Fleet): FrontOptions["fleet"] => ({ name, folder, trackerDelay });

async function embedBroker(
  fleet: Fleet,
  { listen: host = "127.0.0.1", mqttPort }: StationFlags,
  log: (text: string) => void,
): Promise<{ front: Front; address: StationAddress }> {
  const broker = { host, port: mqttPort ?? fleet.broker?.port ?? 1883 };
  const front = await Front.open({ fleet: homeOf(fleet), broker }, log);
  const reach = isLoopback(host) ? "for this machine alone; robots on Wi-Fi need --listen" : `on ${host}, with logins`;
  console.log(`Broker    ${front.brokerUrl}, embedded, ${reach}`);
  return { front, address: { embedded: front.brokerUrl } };
}

async function joinBroker(
  fleet: Fleet,
  { broker = "", ca }: StationFlags,
  log: (text: string) => void,
): Promise<{ front: Front; address: StationAddress }> {
  const url = readBrokerUrl(broker);
  const front = await Front.open({ fleet: homeOf(fleet), broker: { url: url.href, ca } }, log);
  const shown = `${url.protocol}//${url.host}`;
  console.log(`Broker    ${shown}`);
  return { front, address: { broker: shown, ca: ca && resolve(ca) } };
}

/** A station that is restarted after a crash must not write over the recording of that crash. */
function record(wanted: string, log: (text: string) => void): Promise<Recorder> {
  const { dir, name, ext } = parse(wanted);
  let path = wanted;
  for (let count = 2; statSync(path, { throwIfNoEntry: false })?.isFile(); count++)
    path = join(dir, `${name}-${count}${ext}`);
  console.log(`Recording ${path}`);
  return Recorder.open(path, 0, log);
}

/** Two stations would each dispatch missions that know nothing of the other's. */
async function refuseSecond(fleet: Fleet, token: string): Promise<void> {
  const { url } = readStationAddress(fleet);
  const answer =
    url &&
    (await connectClient(url, token)
      .call("status", undefined, 2)
      .catch(() => undefined));
  if (answer) throw new InputError(`the fleet "${fleet.name}" has a station already, at ${url}`);
}
