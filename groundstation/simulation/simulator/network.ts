import { connect } from "node:net";
import { InputError } from "../../base/errors.ts";
import { type Bus, type BusOptions, connectBus } from "../../robots/bus.ts";
import type { TcpEvents, TcpSocket } from "../../robots/espruino/host.ts";
import { startBroker } from "../../station/mqtt/broker.ts";

/** A broker, and the ways to reach it. */
export interface Network {
  /** For the station and the camera. */
  connectBus(options?: BusOptions): Promise<Bus>;
  /** For a robot, which speaks MQTT itself. */
  connectSocket(events: TcpEvents): TcpSocket;
  close(): Promise<void>;
}

/** TCP to the broker at `url`, or to an embedded one. */
export async function liveNetwork(url: string | undefined): Promise<Network> {
  const embedded = url === undefined ? await startBroker() : undefined;
  const address = brokerAddress(url ?? embedded?.url ?? "");
  return {
    connectBus: (options) => connectBus(address.href, options),
    connectSocket: (events) => {
      const host = address.hostname.replace(/^\[|\]$/g, "");
      const socket = connect({ host, port: Number(address.port || 1883), noDelay: true }, events.open);
      socket.on("data", events.data).on("close", events.close);
      // A close follows every error.
      socket.on("error", () => {});
      return { write: (bytes) => void socket.write(bytes), close: () => void socket.destroy() };
    },
    close: async () => embedded?.close(),
  };
}

export type Direction = "sent" | "received";

/** The same connections, with their bytes shown to `tap` as well. */
export function tapped(
  open: Network["connectSocket"],
  tap: (direction: Direction, bytes: Uint8Array) => void,
): Network["connectSocket"] {
  const showing =
    (direction: Direction, pass: (bytes: Uint8Array) => void) =>
    (bytes: Uint8Array): void => {
      tap(direction, bytes);
      pass(bytes);
    };
  return (events) => {
    const wire = open({ ...events, data: showing("received", events.data) });
    return { ...wire, write: showing("sent", wire.write) };
  };
}

function brokerAddress(url: string): URL {
  const address = URL.canParse(url) ? new URL(url) : undefined;
  if (address?.protocol !== "mqtt:" || !address.hostname || address.username || address.password) {
    throw new InputError("--broker: must look like mqtt://host:1883; simulated robots use neither TLS nor passwords");
  }
  return address;
}
