/** The Storage file `giveway.json`: who the robot is, and its secrets. An update leaves it alone. */
export interface Settings {
  version: 1;
  /** Both percent-encoded, as in topics. */
  fleet: string;
  id: string;
  host: string;
  port: number;
  /** For the broker, in ASCII. */
  username?: string;
  password?: string;
  /** Both are the base64 of their UTF-8 bytes. */
  wifi?: { name: string; password: string };
  /** Whether Espruino's console stays open on the network. It has no password. */
  telnet?: boolean;
  /** Whether Bluetooth may be on. `ESP32.getState()` would tell, but crashes some builds. */
  bluetooth?: boolean;
}

export function readSettings(): Settings {
  const settings = require("Storage").readJSON("giveway.json", true) as Settings | undefined;
  if (!settings || settings.version !== 1) throw new Error("Storage has no giveway.json of version 1");
  return settings;
}
