import { once } from "node:events";
import { type AddressInfo, isIPv4, isIPv6, type Server } from "node:net";
import { InputError } from "./errors.ts";

export interface Address {
  host: string;
  /** 0 takes a free one. */
  port: number;
}

const CAUSES: Record<string, string> = {
  EADDRINUSE: "another program has that port",
  EADDRNOTAVAIL: "that is not an address of this machine",
  EACCES: "no permission to use that port",
  ENOTFOUND: "no such host",
};

export const isLoopback = (host: string): boolean =>
  host === "localhost" || host === "::1" || (isIPv4(host) && host.startsWith("127."));

/** Gives the port. */
export async function listen(server: Server, { host, port }: Address, what: string): Promise<number> {
  await once(server.listen(port, host), "listening").catch(({ code = "", message }: NodeJS.ErrnoException) => {
    throw new InputError(`${what} cannot listen on ${host}:${port}: ${CAUSES[code] ?? message}`);
  });
  return (server.address() as AddressInfo).port;
}

/** Where this machine reaches a server that listens on an address. */
export function urlOf(scheme: string, { host, port }: Address): string {
  const reached = host === "0.0.0.0" ? "127.0.0.1" : host === "::" ? "::1" : host;
  return `${scheme}://${isIPv6(reached) ? `[${reached}]` : reached}:${port}`;
}
