// The loader, which Espruino runs at boot. It starts the newest program that is whole and has not failed its trial.
import { isOnTrial, isWhole, newestSlot, Room, restart, type Slot, sealOf } from "./slots.ts";

const enum Trial {
  /** For an update to join the network, and to be confirmed. */
  Seconds = 45,
  /** The watchdog must outlast a blocking connect(). */
  HungSeconds = 60,
}

function watchTrial(slot: Slot): void {
  const giveUp = (): void => {
    if (isOnTrial(slot)) restart();
  };
  require("Storage").write(slot + ".tried", "1");
  setTimeout(giveUp, Trial.Seconds * 1000);
  process.on("uncaughtException", giveUp);
  if (process.env.BOARD !== "LINUX") E.enableWatchdog(Trial.HungSeconds, true);
}

function boot(): void {
  const storage = require("Storage");
  const stats = storage.getStats();
  if (stats.freeBytes < 2 * Room.ForUpdate && stats.trashBytes > Room.ForUpdate) {
    // Joined, the text is in RAM. The loader itself is in flash, and may move.
    setTimeout(['require("Storage").compact()', "load()"].join(";"), 0);
    return;
  }
  for (let slots = 2; slots > 0; slots--) {
    const slot = newestSlot();
    const seal = sealOf(slot);
    const isNew = isOnTrial(slot);
    if (seal && isWhole(slot, seal) && !(isNew && storage.read(slot + ".tried"))) {
      if (isNew) watchTrial(slot);
      // Given as text, it runs in the global scope, and its functions stay in flash.
      setTimeout(storage.read(slot) as string, 0);
      return;
    }
    storage.erase(slot + ".seal");
  }
  print("Giveway stopped: it has no whole program; flash it again");
}

boot();
