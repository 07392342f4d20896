import { setTimeout as sleep } from "node:timers/promises";
import { systemClock } from "../../base/clock.ts";
import type { Bus } from "../../robots/bus.ts";
import { Station } from "./station.ts";

/** Milliseconds in which every robot that is online tells its status. */
const DISCOVERY = 1200;

/** An emergency stop from a station that lives for just that. The broker keeps it, and the next station takes it up. */
export async function stopDirectly(
  bus: Bus,
  fleet: string,
  seconds: number,
): Promise<{ confirmed: string[]; unconfirmed: string[] }> {
  // Where this machine's clock is behind, an earlier release may turn out to outnumber the stop.
  const insist = (): void => void (station.orders.isStopped || station.stop());
  const station: Station = new Station({ bus, clock: systemClock, fleet, onChange: insist });
  station.stop();
  station.open();
  const idsOf = (obeys: boolean): string[] =>
    [...station.roster.members.values()]
      .filter(({ isOnline, status }) => isOnline && station.orders.isObeyedBy(status?.control) === obeys)
      .map(({ id }) => id);
  const end = Date.now() + seconds * 1000;
  await sleep(DISCOVERY);
  while (idsOf(false).length > 0 && Date.now() < end) await sleep(50);
  station.close();
  return { confirmed: idsOf(true), unconfirmed: idsOf(false) };
}
