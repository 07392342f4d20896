import { setTimeout as sleep } from "node:timers/promises";
import { InputError, listSome, MissionError } from "../../base/errors.ts";
import type { FleetHome } from "../../robots/fleet/fleet.ts";
import { findFleet } from "../../robots/fleet/home.ts";
import { NoStation } from "../../station/api/client.ts";
import { leaveStop, readStationAddress } from "../../station/missions/station-address.ts";
import type { StationView } from "../../station/missions/status.ts";
import { type RemoteFlags, reachStation } from "./remote.ts";

export type OrderName = "pause" | "resume" | "cancel" | "stop" | "release";

type Flags = RemoteFlags & { broker?: string; ca?: string };

/** Seconds: for the robots to confirm, and for a station to take a stop before it goes to the broker instead. */
const CONFIRM = 3;
const URGENT = 1;

const DONE: Record<OrderName, string> = {
  pause: "Paused",
  resume: "Resumed",
  cancel: "Cancelled",
  stop: "EMERGENCY STOP",
  release: "Released",
};

export async function runOrder(order: OrderName, flags: Flags): Promise<void> {
  const fleet = findFleet(flags.fleet);
  try {
    const client = reachStation(fleet, flags);
    let view = await client.call<StationView>(order, {}, order === "stop" ? URGENT : undefined);
    const unsure = (): string[] =>
      view.robots.filter((robot) => robot.state !== "offline" && !robot.obeys).map(({ id }) => id);
    for (const end = Date.now() + CONFIRM * 1000; unsure().length > 0 && Date.now() < end; ) {
      view = await sleep(50).then(() => client.call("status"));
    }
    if (view.broker === "lost")
      throw new MissionError(`the station has lost the broker, and will send the ${order} when it is back`);
    const confirmed = view.robots.filter((robot) => robot.state !== "offline" && robot.obeys).map(({ id }) => id);
    const offline = view.robots
      .filter(({ state, silence }) => state === "offline" && silence !== null)
      .map(({ id }) => id);
    const hint = order === "release" && view.paused ? "The mission is paused: giveway resume, or giveway cancel." : "";
    report(order, { confirmed, unconfirmed: unsure(), offline }, hint, flags);
  } catch (error) {
    if (order !== "stop" || !(error instanceof NoStation || error instanceof InputError)) throw error;
    await stopWithoutStation(fleet, flags, error);
  }
}

async function stopWithoutStation(fleet: FleetHome, flags: Flags, cause: Error): Promise<void> {
  const { broker, ca } = flags.broker === undefined ? readStationAddress(fleet) : flags;
  const isLeft = flags.station === undefined && leaveStop(fleet);
  if (broker === undefined) {
    throw isLeft
      ? new MissionError("no station took the stop, so no robot has confirmed it; the next station starts with it on")
      : cause;
  }
  const { connectAs, readBrokerUrl } = await import("../../station/mqtt/outside-broker.ts");
  const { stopDirectly } = await import("../../station/mqtt/direct-stop.ts");
  const bus = await connectAs("station", fleet, readBrokerUrl(broker), ca);
  const { confirmed, unconfirmed } = await stopDirectly(bus, fleet.name, CONFIRM).finally(() => bus.close());
  report(
    "stop",
    { confirmed, unconfirmed, offline: [] },
    "No station answered, so it went straight to the broker.",
    flags,
  );
}

function report(
  order: OrderName,
  robots: Record<"confirmed" | "unconfirmed" | "offline", string[]>,
  hint: string,
  flags: Flags,
): void {
  const { confirmed, unconfirmed, offline } = robots;
  const error =
    unconfirmed.length > 0 ? `these robots have not confirmed the ${order}: ${listSome(unconfirmed)}` : undefined;
  const lines = [
    `${DONE[order]}: confirmed by ${listSome(confirmed) || "no robot"}`,
    offline.length > 0 ? `Offline, and will hear of it before they drive: ${listSome(offline)}` : "",
    hint,
  ];
  console.log(flags.json ? JSON.stringify({ ok: !error, error, ...robots }) : lines.filter(Boolean).join("\n"));
  if (error) console.error(`error: ${error}`);
  process.exitCode = error ? 1 : 0;
}
