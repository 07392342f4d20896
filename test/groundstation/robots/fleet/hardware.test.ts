import fc from "fast-check";
import { expect, test } from "vitest";
import { CHIP_NAMES } from "../../../../groundstation/robots/fleet/chips.ts";
import { DRIVER_NAMES } from "../../../../groundstation/robots/fleet/drivers.ts";
import { hardwareOf } from "../../../boards/track.ts";

test("every chip and driver has a default wiring, with encoders too", () => {
  for (const board of CHIP_NAMES) {
    for (const driver of DRIVER_NAMES) {
      const { left, right, enable } = hardwareOf({ board, driver, position: "both" }).body;
      const pins = [left, right].flatMap(({ inputs, pwm, encoder }) => [...inputs, pwm ?? [], encoder].flat());
      expect(new Set([...pins, ...enable]).size).toBe(driver === "drv8833" ? 6 : 8);
    }
  }
});

test.each([
  [{ board: "esp23" }, 'board: there is no board "esp23"; did you mean "esp32"?'],
  [{ board: "uno" }, "or the path of a .ts or .js file"],
  [{ board: "esp32", chip: "esp32-c3" }, "chip: the board esp32 has its own chip"],
  [{ left: { pins: [18, 19, 4] } }, "left.pins: the DRV8833 takes [IN1, IN2], not a list of 3"],
  [{ driver: "tb6612fng", right: { pins: [21, 22] } }, "right.pins: the TB6612FNG takes [IN1, IN2, PWM]"],
  [{ left: { pins: [25, 26] } }, "left.pins.0: pin 25 of the ESP32 has no PWM"],
  [{ left: { pins: [18, 7] } }, "left.pins.1: pin 7 of the ESP32 is wired to the flash memory; free for this: 4, 13,"],
  [{ left: { pins: [1, 3] } }, "carries the serial console"],
  [{ left: { pins: [12, 13] } }, "is a strapping pin"],
  [{ left: { pins: [34, 35] } }, "is an input only"],
  [{ left: { pins: [20, 24] } }, "does not exist"],
  [{ left: { pins: [21, 19] } }, "right.pins.0: pin 21 is also left.pins"],
  [{ position: "both", left: { encoder: 33 } }, "right.encoder: pin 33 is also left.encoder"],
  [{ standby: 18 }, "standby: pin 18 is also left.pins"],
  [{ driver: "l298n", standby: 27 }, "standby: the L298N has no such pin"],
  [
    { left: { pins: [4, 18] } },
    "pin 18 is pulled up and pin 4 is not, so the motor would run whenever no program does",
  ],
  [{ driver: "l298n", left: { pins: [18, 16, 4] } }, "the motor would run"],
  [{ driver: "tb6612fng", left: { pins: [18, 16, 27] } }, "the motor would run"],
  [{ left: { pins: [13, 14] } }, "would run at power-on"],
  [{ board: "esp32-c3", left: { pins: [0, 1] } }, "pin 0 is pulled up"],
  [{ board: "esp32-c3", position: "both", left: { encoder: 18 } }, "carries USB"],
  [{ board: "esp32-s3", position: "both", left: { encoder: 10 } }, "cannot be watched"],
  [{ board: "esp32-s3", position: "both", left: { encoder: 41 } }, "cannot be watched"],
  [{ pwmFrequency: 20000 }, "pwmFrequency: the DRV8833 needs 4 PWM channels, and at 20000 Hz the ESP32 has 3"],
  [{ board: "esp32-c3", driver: "tb6612fng", pwmFrequency: 20000 }, "the ESP32-C3 has 1"],
  [{ position: "encoders", slots: 300 }, "slots: at 0.20 m/s a wheel gives 294 pulses a second"],
  [{ board: "mine.ts", chip: "esp32", left: { pins: [6, 7] } }, "flash memory"],
])("refuses %j", (keys, message) => {
  expect(() => hardwareOf(keys)).toThrow(message);
});

test.each([
  { driver: "tb6612fng", pwmFrequency: 20000, standby: 27 },
  { driver: "tb6612fng", left: { pins: [25, 26, 27] } },
  // Its PWM input is low while no program runs.
  { driver: "tb6612fng", left: { pins: [18, 16, 4] } },
  { driver: "l298n", left: { pins: [16, 17] } },
  { position: "both", left: { encoder: 34 }, right: { encoder: 35 } },
  // An encoder that is not used is not checked.
  { position: "camera", left: { encoder: 6 }, slots: 300 },
  { board: "linux", left: { pins: [6, 7] } },
])("takes %j", (keys) => {
  expect(hardwareOf(keys).wiring.left.pins).toEqual(keys.left?.pins ?? expect.any(Array));
});

test("only a board file of one's own may be holonomic, and with no chip it fits any build", () => {
  expect(() => hardwareOf({}, { drive: "holonomic" })).toThrow("drive: the board esp32 drives two wheels");
  const own = hardwareOf({ board: "../omni.ts", options: { wheels: 3 } }, { drive: "holonomic" });
  expect(own).toMatchObject({ isOwnBoard: true, builds: [], body: { holonomic: true, options: { wheels: 3 } } });
});

test("a robot's limits stay within what its motors can do", () => {
  const speed = fc.double({ min: 0.01, max: 3, noNaN: true });
  fc.assert(
    fc.property(speed, speed, speed, (topSpeed, maxSpeed, maxAccel) => {
      const { body } = hardwareOf({ left: { topSpeed } }, { maxSpeed, maxAccel });
      expect(body.maxSpeed).toBeLessThanOrEqual(Math.min(maxSpeed, 0.75 * topSpeed));
      expect(body.maxAccel).toBeLessThanOrEqual(Math.min(maxAccel, body.maxSpeed / body.motorLag));
    }),
  );
});
