import { isLoopback } from "../../base/listen.ts";
import { type Bus, connectBus } from "../../robots/bus.ts";
import { readSecrets, usernames } from "../../robots/fleet/secrets.ts";
import { accountsOf } from "../access/accounts.ts";
import { guardBroker } from "../access/guard.ts";
import { type EmbeddedBroker, startBroker } from "../mqtt/broker.ts";
import { connectAs } from "../mqtt/outside-broker.ts";
import { relayWill } from "../mqtt/relay.ts";
import type { FrontOptions } from "./messages.ts";

/** Connects to the outside broker, or starts the embedded one and connects to that. */
export async function reachBroker(
  { fleet, broker }: FrontOptions,
  log: (text: string) => void,
): Promise<{ bus: Bus; embedded?: EmbeddedBroker }> {
  const will = relayWill(fleet.name, fleet.trackerDelay);
  if ("url" in broker) return { bus: await connectAs("station", fleet, new URL(broker.url), broker.ca, will) };
  const guard = guardBroker({
    accounts: () => accountsOf(fleet.name, readSecrets(fleet)),
    isOpen: isLoopback(broker.host),
    onRefusal: (reason) => log(`the broker refused: ${reason}`),
  });
  const embedded = await startBroker(broker, guard);
  const login = { username: usernames.station(fleet.name), password: readSecrets(fleet).station };
  return { bus: await connectBus(embedded.url, { login, will }), embedded };
}
