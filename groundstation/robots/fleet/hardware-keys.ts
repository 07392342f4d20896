// A robot's hardware keys in the fleet file, and their ranges. Metres, seconds and hertz.
import * as z from "zod";
import { mustBe, onlyKeys } from "../../base/input/validate.ts";
import { CHIP_NAMES } from "./chips.ts";
import { DRIVER_NAMES } from "./drivers.ts";

const pin = z.int(mustBe("a GPIO number, such as 18")).min(0).max(255);

const motor = onlyKeys({
  pins: z.array(pin, mustBe("a list of GPIO numbers, such as [18, 19]")).optional(),
  encoder: pin.optional(),
  reversed: z.boolean().optional(),
  deadBand: z.number().min(0).max(0.9).optional(),
  topSpeed: z.number().min(0.01).max(10).optional(),
});

export const hardwareKeys = {
  board: z.string(mustBe("a board's name, or the path of a board file")).min(1).optional(),
  chip: z.enum(CHIP_NAMES).optional(),
  driver: z.enum(DRIVER_NAMES).optional(),
  position: z.enum(["camera", "encoders", "both"]).optional(),
  left: motor.optional(),
  right: motor.optional(),
  standby: pin.optional(),
  pwmFrequency: z.int(mustBe("a whole number of hertz")).min(100).max(40_000).optional(),
  wheelDiameter: z.number().min(0.005).max(1).optional(),
  track: z.number().min(0.01).max(2).optional(),
  slots: z.int(mustBe("a whole number")).min(1).max(10_000).optional(),
  motorLag: z.number().min(0.01).max(1).optional(),
  options: z.record(z.string(), z.json(), mustBe("a set of keys and values")).optional(),
};

export type HardwareKeys = z.output<z.ZodObject<typeof hardwareKeys>>;
export type MotorKeys = z.output<typeof motor>;

export const SIDES = ["left", "right"] as const;
export type Side = (typeof SIDES)[number];

/** Makes the error for a key of one robot. */
export type KeyError = (path: readonly PropertyKey[], cause: string) => Error;
