import { X509Certificate } from "node:crypto";
import { InputError } from "../../base/errors.ts";
import { readText } from "../../base/input/read-file.ts";
import { type Bus, type BusOptions, connectBus } from "../../robots/bus.ts";
import type { FleetHome } from "../../robots/fleet/fleet.ts";
import { readSecrets, usernames } from "../../robots/fleet/secrets.ts";

/** The URL is never quoted, as it may hold a password. */
export function readBrokerUrl(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !["mqtt:", "mqtts:"].includes(url.protocol) || !url.hostname) {
    throw new InputError("--broker: must look like mqtt://host:1883 or mqtts://host:8883");
  }
  return url;
}

/** Connects under one of the fleet's accounts, unless the URL or the environment gives another login. */
export function connectAs(
  role: "station" | "tracker",
  fleet: FleetHome,
  url: URL,
  caFile?: string,
  will?: BusOptions["will"],
): Promise<Bus> {
  if (caFile !== undefined && url.protocol !== "mqtts:") throw new InputError("--ca: needs an mqtts:// broker");
  const { GIVEWAY_BROKER_USERNAME: username, GIVEWAY_BROKER_PASSWORD: password = "" } = process.env;
  const login = username
    ? { username, password }
    : { username: usernames[role](fleet.name), password: readSecrets(fleet)[role] };
  return connectBus(url.href, { login, will, ca: caFile === undefined ? undefined : readCertificate(caFile) });
}

function readCertificate(file: string): string {
  const text = readText(file, 4);
  try {
    new X509Certificate(text);
  } catch {
    throw new InputError(`${file}: not a certificate in PEM form`);
  }
  return text;
}
