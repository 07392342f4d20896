// A robot keeps two programs, so that it can go back to the old one. docs/guides/flashing.md has the files.
import type { Seal } from "../planner-core/program.ts";

export type Bank = "giveway.a" | "giveway.b";

/**
 * Bytes. Short of room, `Storage.write` compacts the files. On an ESP32 that moves a running program from under its own
 * functions, so only the loader compacts, and an update begins only with this much free.
 */
export const enum Room {
  ForUpdate = 44000,
}

export function sealOf(bank: Bank): Seal | undefined {
  const seal = require("Storage").readJSON(bank + ".seal", true) as Seal | undefined;
  return seal && seal.serial > 0 ? seal : undefined;
}

export function newestBank(): Bank {
  const a = sealOf("giveway.a");
  const b = sealOf("giveway.b");
  return b && (!a || b.serial > a.serial) ? "giveway.b" : "giveway.a";
}

export function isWhole(bank: Bank, seal: Seal): boolean {
  const program = require("Storage").read(bank);
  return !!program && E.toString(require("crypto").SHA256(program)) === atob(seal.hash);
}

/** An update stays on trial until the station has confirmed it. */
export const isOnTrial = (bank: Bank): boolean => !!require("Storage").read(bank + ".trial");

/** The desktop's interpreter cannot reboot. The note tells the loader that this was no crash. */
export function restart(): void {
  if (process.env.BOARD === "LINUX") load();
  else {
    require("Storage").write("giveway.asked", "1");
    E.reboot();
  }
}
