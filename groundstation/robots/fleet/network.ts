// What a robot can be told of its network. No message quotes a value, as it may be or hold a password.
import { isIPv6 } from "node:net";

/** Espruino's `Wifi.connect` silently cuts off what is longer. */
const [MOST_NAME_BYTES, MOST_PASSWORD_BYTES] = [31, 63];
const LEAST_PASSWORD_BYTES = 8;

export function wifiFault(name: string, password: string): string | undefined {
  const [nameBytes, passwordBytes] = [name, password].map((text) => Buffer.byteLength(text));
  if (nameBytes < 1 || nameBytes > MOST_NAME_BYTES) {
    return `Espruino takes a Wi-Fi name of 1 to ${MOST_NAME_BYTES} bytes, and this has ${nameBytes}`;
  }
  if (passwordBytes > MOST_PASSWORD_BYTES || (passwordBytes > 0 && passwordBytes < LEAST_PASSWORD_BYTES)) {
    return `a Wi-Fi password has ${LEAST_PASSWORD_BYTES} to ${MOST_PASSWORD_BYTES} bytes`;
  }
  return /[\0\p{Surrogate}]/u.test(name + password)
    ? "a Wi-Fi name or password cannot hold NUL or a lone surrogate"
    : undefined;
}

export function readRobotsBroker(text: string, refuse: (cause: string) => Error): { host: string; port: number } {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url?.protocol === "mqtts:") throw refuse("robots cannot use TLS; give the broker's plain mqtt:// address");
  if (url?.username || url?.password) throw refuse("must hold no login; each robot gets its own when it is flashed");
  if (url && isIPv6(url.hostname.slice(1, -1))) throw refuse("Espruino has no IPv6");
  if (url?.protocol !== "mqtt:" || !/^[\w.-]+$/.test(url.hostname) || url.hostname === "0.0.0.0" || url.port === "0") {
    throw refuse("must look like mqtt://192.168.1.10:1883, with the address at which robots reach the broker");
  }
  return { host: url.hostname, port: Number(url.port || 1883) };
}

export function portFault(port: string): string | undefined {
  if (!port.includes("://")) return port.trim() ? undefined : "must be a serial port, or tcp://host:port";
  const [, number = "23"] = /^tcp:\/\/[\w.-]+(?::(\d+))?$/.exec(port) ?? [undefined, "0"];
  return Number(number) >= 1 && Number(number) <= 65535 ? undefined : "must be a serial port, or tcp://host:port";
}
