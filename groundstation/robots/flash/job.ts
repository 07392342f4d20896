// What goes on one robot, from the fleet file and the flags.

import { InputError } from "../../base/errors.ts";
import { isLoopback } from "../../base/listen.ts";
import { idFault } from "../../model/scenario/id.ts";
import { buildForBoard, buildLoader } from "../build/boards.ts";
import type { Fleet } from "../fleet/fleet.ts";
import { type Hardware, type HardwareKeys, resolveHardware } from "../fleet/hardware.ts";
import { portFault, readRobotsBroker, wifiFault } from "../fleet/network.ts";
import { robotPassword, usernames } from "../fleet/secrets.ts";
import { topicName } from "../wire.ts";
import { type Program, programOf, storedJson } from "./program.ts";

/** Each goes before the fleet file. */
export interface FlashJobFlags extends Pick<HardwareKeys, "board" | "driver" | "position"> {
  id?: string;
  port?: string;
  broker?: string;
  wifi?: string;
}

export interface FlashJob {
  id: string;
  port?: string;
  hardware: Hardware;
  /** For `giveway.json`. `firmware/settings.ts` has its keys. */
  settings: { wifi?: object; telnet?: boolean; [key: string]: unknown };
  program: Program;
  loader: string;
}

const base64 = (text: string): string => Buffer.from(text).toString("base64");

export function hardwareOf(fleet: Fleet, id: string, { board, driver, position }: FlashJobFlags): Hardware {
  const robot = fleet.robots.find((robot) => robot.id === id);
  const keys = {
    ...(robot?.keys ?? fleet.defaultKeys),
    ...(board && { board }),
    ...(driver && { driver }),
    ...(position && { position }),
  };
  return resolveHardware(
    keys,
    robot?.limits ?? fleet.defaults,
    (path, cause) => new InputError(`robot ${id}: ${path.join(".")}: ${cause}`),
  );
}

/** One robot with `--id`, and otherwise the whole fleet. Everything is checked before any board is touched. */
export async function prepareFlashJobs(fleet: Fleet, flags: FlashJobFlags): Promise<FlashJob[]> {
  const ids = flags.id === undefined ? fleet.robots.map(({ id }) => id) : [flags.id];
  if (ids.length === 0) throw new InputError("--id: missing; name the robot, or list the robots in a fleet file");
  for (const [flag, cause] of [
    ["id", idFault(ids[0])],
    ["port", flags.port === undefined ? undefined : portFault(flags.port)],
  ]) {
    if (cause) throw new InputError(`--${flag}: ${cause}`);
  }
  const refuseBroker = (cause: string): Error =>
    new InputError(`${flags.broker || !fleet.broker ? "--broker" : `${fleet.file}: broker`}: ${cause}`);
  const broker = flags.broker === undefined ? fleet.broker : readRobotsBroker(flags.broker, refuseBroker);
  if (!broker) throw refuseBroker("missing; give the address at which robots reach it, such as mqtt://192.168.1.10");
  const wifi = wifiOf(fleet, flags);

  const loader = await buildLoader();
  const programs = new Map<string, Program>();
  const jobs: FlashJob[] = [];
  for (const id of ids) {
    const hardware = hardwareOf(fleet, id, flags);
    const port = flags.port ?? fleet.robots.find((robot) => robot.id === id)?.port;
    const isChip = hardware.builds.some((build) => build !== "LINUX");
    if (isChip && isLoopback(broker.host))
      throw refuseBroker("on a robot that address is the robot itself; give the station's address on the Wi-Fi");
    const program = programs.get(hardware.board) ?? programOf(await buildForBoard(hardware.board));
    programs.set(hardware.board, program);
    const login = { username: usernames.robot(fleet.name, id), password: robotPassword(fleet, id) };
    const settings = {
      version: 1,
      fleet: topicName(fleet.name),
      id: topicName(id),
      ...broker,
      ...login,
      wifi,
      telnet: fleet.telnet,
    };
    jobs.push({ id, port, hardware, settings, program, loader });
  }
  return jobs;
}

function wifiOf(fleet: Fleet, flags: FlashJobFlags): object | undefined {
  const name = flags.wifi ?? fleet.wifi?.name;
  if (name === undefined) return undefined;
  const password = process.env.GIVEWAY_WIFI_PASSWORD ?? (name === fleet.wifi?.name ? fleet.wifi.password : undefined);
  if (password === undefined) {
    throw new InputError(
      "the Wi-Fi password is missing: put it in GIVEWAY_WIFI_PASSWORD or the fleet file; for an open network it is empty",
    );
  }
  const cause = wifiFault(name, password);
  if (cause) throw new InputError(cause);
  return { name: base64(name), password: base64(password) };
}

/** The Storage files of a robot, in the order of their writing. Until the last is there, it runs nothing. */
export const filesOf = ({ settings, hardware, program, loader }: FlashJob): [string, string][] => [
  ["giveway.json", storedJson(settings)],
  ["body.json", storedJson(hardware.body)],
  ["giveway.a", program.text],
  ["giveway.a.seal", storedJson(program.seal)],
  [".bootcde", loader],
];
