import { InputError } from "../../base/errors.ts";
import type { FleetHome } from "../../robots/fleet/fleet.ts";
import { readSecrets } from "../../robots/fleet/secrets.ts";
import { type Client, connectClient, NoStation } from "../../station/api/client.ts";
import { readStationAddress } from "../../station/missions/station-address.ts";

/** The flags of the commands that talk to a station. */
export interface RemoteFlags {
  fleet?: string;
  station?: string;
  json?: boolean;
}

export function reachStation(fleet: FleetHome, flags: RemoteFlags): Client {
  if (flags.station !== undefined && !(URL.canParse(flags.station) && /^https?:\/\/[^@]+$/.test(flags.station))) {
    throw new InputError("--station: must look like http://127.0.0.1:8470");
  }
  const url = flags.station ?? readStationAddress(fleet).url;
  if (url === undefined) {
    throw new NoStation(`the fleet "${fleet.name}" has no station here; start giveway station, or give --fleet`);
  }
  return connectClient(url, process.env.GIVEWAY_TOKEN || readSecrets(fleet).token);
}
