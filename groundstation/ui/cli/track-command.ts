import { InputError, listSome, warn } from "../../base/errors.ts";
import type { Bus } from "../../robots/bus.ts";
import type { Fleet, FleetRobot } from "../../robots/fleet/fleet.ts";
import { loadFleet } from "../../robots/fleet/load.ts";
import { readStationAddress } from "../../station/missions/station-address.ts";
import { connectAs, readBrokerUrl } from "../../station/mqtt/outside-broker.ts";
import { videoSource } from "../../tracking/frames/source.ts";
import { runTrackImage } from "./track-image.ts";
import { VideoTracking } from "./track-video.ts";

export interface TrackFlags {
  fleet?: string;
  image?: string;
  size: string;
  broker?: string;
  ca?: string;
  dryRun?: boolean;
  json?: boolean;
}

export async function runTrack(given: string | undefined, flags: TrackFlags): Promise<void> {
  const fleet = loadFleet(flags.fleet);
  const { file, robots, camera } = fleet;
  const wears = (id: string): boolean => camera.worn.some(({ robot }) => robot === id);
  const bare = robots.filter(({ id, hardware }) => !wears(id) && hardware.body.position !== "encoders");
  const flat = robots.filter(({ id, markerHeight }) => wears(id) && markerHeight === undefined);
  const idsOf = (some: FleetRobot[]): string => listSome(some.map(({ id }) => id));
  if (bare.length > 0) warn(`${file}: these robots have no marker, and are not tracked: ${idsOf(bare)}`);
  if (flat.length > 0)
    warn(`${file}: without a markerHeight, these markers are taken to lie on the floor: ${idsOf(flat)}`);
  if (flags.image !== undefined) {
    if (given !== undefined) throw new InputError("--image reads one picture, and cannot go with a source");
    return runTrackImage(flags.image, fleet, flags.json);
  }
  if (camera.worn.length === 0)
    throw new InputError(
      `${file ?? "fleet.yaml"}: no robot has a marker; set the camera up on the dashboard, or give each its marker`,
    );
  const source = videoSource(given, flags.size);
  const bus = flags.dryRun ? undefined : await reachBroker(fleet, flags);
  try {
    await new VideoTracking(source, fleet, bus, flags.json === true).run();
  } finally {
    await bus?.close();
  }
}

function reachBroker(fleet: Fleet, flags: TrackFlags): Promise<Bus> {
  const { broker, embedded, ca } =
    flags.broker === undefined
      ? readStationAddress(fleet)
      : { broker: flags.broker, embedded: undefined, ca: undefined };
  const url = broker ?? embedded ?? (fleet.broker && `mqtt://${fleet.broker.host}:${fleet.broker.port}`);
  if (url === undefined)
    throw new InputError("there is no broker to send to; start giveway station, or give --broker or --dry-run");
  return connectAs("tracker", fleet, readBrokerUrl(url), flags.ca ?? ca);
}
