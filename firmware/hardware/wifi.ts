import { restart } from "../banks.ts";
import type { Board } from "../board.ts";
import { say } from "../console.ts";
import { readSettings } from "../settings.ts";

const enum Joining {
  /** Seconds between attempts. Each takes up to three tries, and a new one would cut it short. */
  Patience = 15,
  /** After so many attempts in vain the chip restarts, which frees what they leaked and resets the radio. */
  MostAttempts = 40,
}

/** Espruino never frees the details of a Wi-Fi event. Emptied, they hold on to one variable in place of a dozen. */
function empty(details: { [key: string]: unknown }): void {
  for (const key of Object.keys(details)) delete details[key];
}

/** `Board.join` for an ESP32, whose Espruino does not rejoin a network that has been away for more than a moment. */
export function joinWifi(): Board["join"] {
  let due = 0;
  let attempts = 0;
  for (const event of ["associated", "connected", "disconnected"]) require("Wifi").on(event, empty);
  // The chip boots as an open access point, and `connect` would keep that on.
  require("Wifi").stopAP();
  return () => {
    const wifi = require("Wifi");
    if ((wifi.getIP().ip || "0.0.0.0") !== "0.0.0.0") {
      // Between beacons a dozing radio hears nothing, and fixes would come late. With Bluetooth on it must doze.
      if (!readSettings().bluetooth) wifi.setConfig({ powersave: "none" });
      due = attempts = 0;
      return true;
    }
    // Without the settings, the network is whatever `Wifi.save()` has stored.
    const network = getTime() >= due && readSettings().wifi;
    if (!network) return false;
    if (++attempts > Joining.MostAttempts) restart();
    if (attempts === 2) say("Giveway: no Wi-Fi yet; check its name and password, and that it is on 2.4 GHz");
    due = getTime() + Joining.Patience;
    wifi.connect(atob(network.name), { password: atob(network.password) });
    return false;
  };
}

/** Espruino opens its console on port 23, with no password. Not for the C3, whose build has no such console. */
export function closeTelnet(): void {
  if (!readSettings().telnet) require("TelnetServer").setOptions({ mode: "off" });
}
