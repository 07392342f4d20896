import { findFile } from "../../base/input/find-file.ts";
import { faultAt, type KeyPath, type Source, valueAt } from "../../base/input/source.ts";
import { refuseNewer, validate } from "../../base/input/validate.ts";
import { buildMap } from "../../model/scenario/build-map.ts";
import { readIds } from "../../model/scenario/robots.ts";
import { settings } from "../../model/scenario/schema.ts";
import { readCamera } from "./camera-keys.ts";
import type { Fleet, FleetRobot, RobotLimits } from "./fleet.ts";
import { type HardwareKeys, hardwareKeys, resolveHardware } from "./hardware.ts";
import { fleetFileOf, homeOf, readFleetFile, textAt } from "./home.ts";
import { portFault, readRobotsBroker, wifiFault } from "./network.ts";
import { fleetSchema, type Shared, VERSION } from "./schema.ts";

/** Without a file, `fleet.yaml` in the working folder is read if it is there. */
export function loadFleet(given?: string): Fleet {
  const file = fleetFileOf(given);
  if (file === undefined) return { ...buildFleet({ file: "", data: {} }), ...homeOf() };
  return buildFleet(readFleetFile(file));
}

export function buildFleet(source: Source): Fleet {
  refuseNewer(source, VERSION);
  const given = validate(fleetSchema, source);
  const defaults = given.defaults ?? {};
  const ids = readIds(given.robots ?? [], source);
  const robots = (given.robots ?? []).map((own, index): FleetRobot => {
    const merged = {
      ...defaults,
      ...own,
      left: { ...defaults.left, ...own.left },
      right: { ...defaults.right, ...own.right },
    };
    const [limits, keys] = [limitsOf(merged), keysOf(merged, source)];
    const fault = (path: KeyPath, cause: string): Error => {
      const isInherited =
        valueAt(own, path.slice(0, 2)) === undefined && valueAt(defaults, path.slice(0, 2)) !== undefined;
      return isInherited
        ? faultAt(source, ["defaults", ...path], `${cause} (for robot ${ids[index]})`)
        : faultAt(source, ["robots", index, ...path], cause);
    };
    const cause = own.port === undefined ? undefined : portFault(own.port);
    if (cause) throw fault(["port"], cause);
    const { port, start, heading = 0, markerHeight } = merged;
    return {
      id: ids[index],
      port,
      start,
      heading,
      markerHeight,
      limits,
      keys,
      hardware: resolveHardware(keys, limits, fault),
    };
  });
  const refuseBroker = (cause: string): Error => faultAt(source, ["broker"], cause);
  return {
    ...homeOf(source),
    broker: given.broker === undefined ? undefined : readRobotsBroker(String(given.broker), refuseBroker),
    wifi: given.wifi === undefined ? undefined : readWifi(given.wifi, source),
    telnet: given.telnet,
    trackerDelay: given.trackerDelay,
    camera: readCamera(
      given.camera ?? {},
      robots,
      (given.robots ?? []).map((own) => ({ ...defaults, ...own })),
      source,
    ),
    map: given.map && buildMap({ map: given.map }, source),
    defaults: limitsOf(defaults),
    defaultKeys: keysOf(defaults, source),
    robots,
  };
}

const pick = (given: Shared, keys: string[]): object =>
  Object.fromEntries(Object.entries(given).filter(([key]) => keys.includes(key)));

const limitsOf = (given: Shared): RobotLimits =>
  pick(
    given,
    Object.keys(settings).filter((key) => key !== "heading"),
  );

/** A board file's path counts from the fleet file. */
function keysOf(given: Shared, { file }: Source): HardwareKeys {
  const keys: HardwareKeys = pick(given, Object.keys(hardwareKeys));
  const { board = "" } = keys;
  return /\.[jt]s$/.test(board) ? { ...keys, board: findFile(board, file) } : keys;
}

/** In `{ name: a, password: b,c }` the rest of a password turns into a key, so not even keys are quoted. */
function readWifi(given: unknown, source: Source): Fleet["wifi"] {
  const [name, password] = ["name", "password"].map((key) => textAt(source, ["wifi", key]));
  const count = typeof given === "object" && given !== null ? Object.keys(given).length : 0;
  if (name === undefined || count !== (password === undefined ? 1 : 2)) {
    throw faultAt(source, ["wifi"], "must have a name, perhaps a password, and nothing else; put both in quotes");
  }
  const cause = wifiFault(name, password ?? "");
  if (cause) throw faultAt(source, ["wifi"], cause);
  return { name, password };
}
