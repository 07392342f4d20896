import type { BodySettings, MotorSettings } from "../../../planner-core/body.ts";
import { suggest } from "../../base/input/suggest.ts";
import { fillSettings } from "../../model/scenario/robots.ts";
import { checkPins, type Wiring } from "./check-pins.ts";
import { CHIP_NAMES, type ChipName, chips, STANDARD_FREQUENCY } from "./chips.ts";
import { type DriverName, drivers } from "./drivers.ts";
import type { RobotLimits } from "./fleet.ts";
import { type HardwareKeys, type KeyError, SIDES, type Side } from "./hardware-keys.ts";

export { type HardwareKeys, hardwareKeys } from "./hardware-keys.ts";

/** One robot's hardware keys, with defaults filled in and pins checked. */
export interface Hardware {
  /** One of boards/, or the path of the user's own file as it was written. */
  board: string;
  isOwnBoard: boolean;
  /** The values of `process.env.BOARD` that fit. Empty for an own board that names no chip: any will do. */
  builds: string[];
  driver: DriverName;
  position: BodySettings["position"];
  /** The pins as the fleet file would list them. */
  wiring: Wiring;
  /** For `body.json`. */
  body: BodySettings;
}

/** Yellow TT gear motors on about 6 V, with their usual wheels and discs. */
const TYPICAL = { deadBand: 0.2, topSpeed: 0.6, wheelDiameter: 0.065, track: 0.1, slots: 20, motorLag: 0.1 };
/** The share of the slower motor's top speed that a robot drives at. The rest is for steering and a tired battery. */
const USABLE_SPEED = 0.75;
/** In motor lags. Motors cannot be steered to full speed, or back to rest, any sooner. */
const QUICKEST_START = 2.5;
/** A second, from each wheel. Counting them takes a quarter of an ESP32's time. */
const MOST_PULSES = 55;

export function resolveHardware(given: HardwareKeys, limits: RobotLimits, fault: KeyError): Hardware {
  const { board = "esp32", driver = "drv8833", position = "camera", standby } = given;
  const isOwnBoard = /\.[jt]s$/.test(board);
  const chipName = isOwnBoard ? given.chip : shippedChip(board, given.chip, fault);
  const chip = chips[chipName ?? "linux"];
  const { maxSpeed, maxAccel, drive, turningRadius } = fillSettings(limits);
  if (drive !== "differential" && !isOwnBoard) {
    throw fault(
      ["drive"],
      `the board ${board} drives two wheels; a ${drive === "car" ? "car" : "holonomic robot"} needs a board file of its own`,
    );
  }

  const wire = (side: Side): Wiring[Side] => ({
    pins: given[side]?.pins ?? chip[side].pins.slice(0, drivers[driver].counts[0]),
    encoder: position === "camera" ? undefined : (given[side]?.encoder ?? chip[side].encoder),
  });
  const pwmFrequency = given.pwmFrequency ?? STANDARD_FREQUENCY;
  const wiring = { left: wire("left"), right: wire("right"), standby, pwmFrequency };
  checkPins(wiring, chip, drivers[driver], fault);

  const { hasPwmInput } = drivers[driver];
  const [left, right] = SIDES.map(
    (side): MotorSettings => ({
      inputs: wiring[side].pins.slice(0, 2),
      pwm: hasPwmInput ? wiring[side].pins[2] : undefined,
      encoder: wiring[side].encoder,
      reversed: given[side]?.reversed ?? false,
      deadBand: given[side]?.deadBand ?? TYPICAL.deadBand,
      topSpeed: given[side]?.topSpeed ?? TYPICAL.topSpeed,
    }),
  );
  const enables = hasPwmInput ? [] : SIDES.flatMap((side) => wiring[side].pins.slice(2));
  const motorLag = given.motorLag ?? TYPICAL.motorLag;
  const speed = Math.min(maxSpeed, USABLE_SPEED * Math.min(left.topSpeed, right.topSpeed));
  const body: BodySettings = {
    version: 1,
    position,
    holonomic: drive === "holonomic",
    turningRadius,
    left,
    right,
    enable: standby === undefined ? enables : [...enables, standby],
    pwmFrequency,
    wheelDiameter: given.wheelDiameter ?? TYPICAL.wheelDiameter,
    track: given.track ?? TYPICAL.track,
    slots: given.slots ?? TYPICAL.slots,
    motorLag,
    maxSpeed: speed,
    maxAccel: Math.min(maxAccel, speed / (QUICKEST_START * motorLag)),
    options: given.options,
    ...(isOwnBoard && { isOwnBoard }),
  };
  if (position !== "camera") checkEncoders(body, fault);
  return { board, isOwnBoard, builds: chipName ? chip.builds : [], driver, position, wiring, body };
}

function shippedChip(board: string, chip: ChipName | undefined, fault: KeyError): ChipName {
  const name = CHIP_NAMES.find((known) => known === board);
  if (!name) {
    const meant = suggest(board, [...CHIP_NAMES]);
    const choices = `it must be ${CHIP_NAMES.join(", ")}, or the path of a .ts or .js file`;
    throw fault(["board"], `there is no board "${board}"; ${meant ? `did you mean "${meant}"?` : choices}`);
  }
  if (chip && chip !== name) throw fault(["chip"], `the board ${board} has its own chip; this key is for a board file`);
  return name;
}

function checkEncoders(
  { holonomic, turningRadius, maxSpeed, slots, wheelDiameter }: BodySettings,
  fault: KeyError,
): void {
  if (holonomic || turningRadius) throw fault(["position"], "encoders give the position of a differential drive only");
  const pulses = (maxSpeed * slots) / (Math.PI * wheelDiameter);
  if (pulses <= MOST_PULSES) return;
  const slower = Math.floor((100 * maxSpeed * MOST_PULSES) / pulses) / 100;
  throw fault(
    ["slots"],
    `at ${maxSpeed.toFixed(2)} m/s a wheel gives ${Math.ceil(pulses)} pulses a second, and Espruino can count ` +
      `${MOST_PULSES}; use a coarser disc${slower > 0 ? `, a maxSpeed of ${slower}` : ""} or position: camera`,
  );
}
