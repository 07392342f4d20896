// For the loader. Espruino does not tell why the chip restarted, so this reads the chip's own register.

/** The address of ESP-IDF's RTC_CNTL_RESET_STATE_REG. */
const enum Register {
  Esp32 = 0x3ff48034,
  S3AndC3 = 0x60008038,
}

/** Its lowest bits. */
const enum Reset {
  Mask = 0x3f,
  PowerOn = 1,
  BrownOut = 15,
}

/**
 * Leaves the cause in the Storage file `giveway.restart`. The watchdog and a crash end in the same reset as
 * `E.reboot()`, so `restart` leaves a note. Storage does not write a file again that is unchanged.
 */
export function noteRestartCause(): void {
  const storage = require("Storage");
  const board = process.env.BOARD;
  const isFirstChip = board === "ESP32" || board === "ESP32_IDF4";
  if (!isFirstChip && board !== "ESP32S3_IDF4" && board !== "ESP32C3_IDF4") return;
  const reset = peek32(isFirstChip ? Register.Esp32 : Register.S3AndC3) & Reset.Mask;
  const bySoftware = storage.read("giveway.asked") ? "asked" : "crash";
  storage.write("giveway.restart", reset === Reset.PowerOn || reset === Reset.BrownOut ? "power" : bySoftware);
  storage.erase("giveway.asked");
}
