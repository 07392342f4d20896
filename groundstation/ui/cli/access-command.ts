import { chmodSync, mkdirSync } from "node:fs";
import { isIP } from "node:net";
import { join, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { loadFleet } from "../../robots/fleet/load.ts";
import { readSecrets, robotPassword } from "../../robots/fleet/secrets.ts";
import { accountsOf } from "../../station/access/accounts.ts";
import { accessList, configuration, passwordFile } from "../../station/access/mosquitto.ts";
import { withOutputs } from "./output-file.ts";

export interface AccessFlags {
  fleet?: string;
  mosquitto: string;
  listen: string;
  mqttPort?: number;
}

export async function runAccess(flags: AccessFlags): Promise<void> {
  const fleet = loadFleet(flags.fleet);
  const folder = resolve(flags.mosquitto);
  if (!isIP(flags.listen)) throw new InputError("--listen: must be an IP address, such as 0.0.0.0");
  if (/[\r\n]/.test(folder)) throw new InputError("--mosquitto: Mosquitto cannot read a path with a line break");
  // Robots that are flashed later get the passwords that are made here.
  for (const { id } of fleet.robots) robotPassword(fleet, id);
  const accounts = accountsOf(fleet.name, readSecrets(fleet));
  try {
    mkdirSync(folder, { recursive: true });
  } catch (error) {
    throw new InputError(`${flags.mosquitto}: cannot be made a folder: ${(error as NodeJS.ErrnoException).code}`);
  }
  const paths = ["mosquitto.conf", "giveway.acl", "giveway.passwords"].map((name) => join(folder, name));
  const port = flags.mqttPort ?? fleet.broker?.port ?? 1883;
  const texts = [configuration(flags.listen, port, paths[1], paths[2]), accessList(accounts), passwordFile(accounts)];
  await withOutputs(paths, async (files) => {
    for (const [at, file] of files.entries()) file?.write(texts[at]);
  });
  // Mosquitto changes to a user of its own before it reads them. They hold only hashes of random passwords.
  for (const path of paths) chmodSync(path, 0o644);
  console.log(`Wrote the accounts of the station, the tracker and ${accounts.length - 2} robots. To use them:`);
  console.log(`  mosquitto -c ${join(flags.mosquitto, "mosquitto.conf")}`);
}
