/** Seconds. The chip counts only whole ones. */
const enum Patience {
  Moving = 1,
  /** Enough for a look-up of the broker's name and a blocking connect(), a slot search, or work on Storage. */
  Standing = 60,
}

/**
 * Has the chip restart if the interpreter hangs. While the motors may run, the control tick must kick it.
 * At other times any turn of the event loop will do.
 */
export function setWatchdog(mayMove?: boolean): void {
  // That build also watches the chip's idle task, which never runs while a socket is open.
  if (process.env.BOARD === "ESP32_IDF4") return;
  E.enableWatchdog(mayMove ? Patience.Moving : Patience.Standing, !mayMove);
  E.kickWatchdog();
}
