// The loader, which Espruino runs at boot. It stops the motors, and starts the newest program that is whole and has not
// failed its trial.
import { type Bank, isOnTrial, isWhole, newestBank, Room, restart, sealOf } from "./banks.ts";
import { say } from "./console.ts";
import { brakeAtBoot } from "./hardware/brake.ts";
import { noteRestartCause } from "./restart-cause.ts";
import { setWatchdog } from "./watchdog.ts";

const enum Trial {
  /** For an update to join the network, and to be confirmed. */
  Seconds = 45,
}

function watchTrial(bank: Bank): void {
  const giveUp = (): void => {
    if (isOnTrial(bank)) restart();
  };
  require("Storage").write(bank + ".tried", "1");
  setTimeout(giveUp, Trial.Seconds * 1000);
  process.on("uncaughtException", giveUp);
  setWatchdog(false);
}

function boot(): void {
  "seldom";
  const storage = require("Storage");
  const stats = storage.getStats();
  if (stats.freeBytes < 2 * Room.ForUpdate && stats.trashBytes > Room.ForUpdate) {
    // Joined, the text is in RAM. The loader itself is in flash, and may move.
    setTimeout(['require("Storage").compact()', "load()"].join(";"), 0);
    return;
  }
  noteRestartCause();
  for (let banks = 2; banks > 0; banks--) {
    const bank = newestBank();
    const seal = sealOf(bank);
    const isNew = isOnTrial(bank);
    if (seal && isWhole(bank, seal) && !(isNew && storage.read(bank + ".tried"))) {
      if (isNew) watchTrial(bank);
      // Given as text, it runs in the global scope, and its functions stay in flash.
      setTimeout(storage.read(bank) as string, 0);
      return;
    }
    storage.erase(bank + ".seal");
  }
  say("Giveway stopped: it has no whole program; flash it again");
}

brakeAtBoot();
boot();
