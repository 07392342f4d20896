import { type Chip, STANDARD_FREQUENCY } from "./chips.ts";
import type { Driver } from "./drivers.ts";
import { type KeyError, SIDES, type Side } from "./hardware-keys.ts";

export interface Wiring extends Record<Side, { pins: number[]; encoder?: number }> {
  standby?: number;
  pwmFrequency: number;
}

interface Use {
  pin: number;
  path: (string | number)[];
  need: "output" | "pwm" | "watch";
}

/** Throws for wiring that would not work, or that would turn a wheel while no program runs. */
export function checkPins(wiring: Wiring, chip: Chip, driver: Driver, fault: KeyError): void {
  for (const side of SIDES) {
    const { length } = wiring[side].pins;
    if (!driver.counts.includes(length)) {
      throw fault([side, "pins"], `the ${driver.title} takes ${driver.form}, not a list of ${length}`);
    }
  }
  if (wiring.standby !== undefined && !driver.hasStandby)
    throw fault(["standby"], `the ${driver.title} has no such pin`);

  const uses = listUses(wiring, driver);
  for (const use of uses) {
    const flaw = flawOf(use, chip);
    if (flaw) {
      const free = chip.pins.filter(
        (pin) => !flawOf({ ...use, pin }, chip) && !uses.some((other) => other.pin === pin),
      );
      throw fault(use.path, `pin ${use.pin} of the ${chip.title} ${flaw}; free for this: ${free.join(", ") || "none"}`);
    }
    const first = uses.find(({ pin }) => pin === use.pin) as Use;
    if (first !== use) throw fault(use.path, `pin ${use.pin} is also ${first.path.slice(0, 2).join(".")}`);
  }

  const needed = uses.filter(({ need }) => need === "pwm").length;
  const channels = wiring.pwmFrequency === STANDARD_FREQUENCY ? chip.channels.standard : chip.channels.other;
  if (needed > channels) {
    throw fault(
      ["pwmFrequency"],
      `the ${driver.title} needs ${needed} PWM channels, and at ${wiring.pwmFrequency} Hz the ${chip.title} has ` +
        `${channels}; at ${STANDARD_FREQUENCY} Hz it has ${chip.channels.standard}`,
    );
  }
  for (const side of SIDES) {
    const cause = runaway(wiring[side].pins, chip, driver);
    if (cause) throw fault([side, "pins"], cause);
  }
}

function listUses(wiring: Wiring, driver: Driver): Use[] {
  const uses = SIDES.flatMap((side): Use[] => {
    const { pins, encoder } = wiring[side];
    const motor = pins.map((pin, at): Use => {
      const isPulsed = driver.hasPwmInput === (at === 2);
      return { pin, path: [side, "pins", at], need: isPulsed ? "pwm" : "output" };
    });
    return encoder === undefined ? motor : [...motor, { pin: encoder, path: [side, "encoder"], need: "watch" }];
  });
  return wiring.standby === undefined ? uses : [...uses, { pin: wiring.standby, path: ["standby"], need: "output" }];
}

function flawOf({ pin, need }: Use, chip: Chip): string | undefined {
  if (!chip.pins.includes(pin)) return "does not exist";
  const reserved = Object.entries(chip.reserved).find(([, pins]) => pins.includes(pin));
  if (reserved) return reserved[0];
  if (need === "watch") return chip.unwatchable.includes(pin) ? "cannot be watched by Espruino" : undefined;
  if (chip.inputOnly.includes(pin)) return "is an input only";
  if (chip.noDigital.includes(pin)) return "cannot be switched by Espruino";
  return need === "pwm" && chip.noPwm.includes(pin) ? "has no PWM, as Espruino uses the DAC there" : undefined;
}

/** A motor runs when its two inputs differ, unless a PWM input of its own is low. */
function runaway([first, second, third]: number[], chip: Chip, driver: Driver): string | undefined {
  const moments = [
    { high: [...chip.pulledUp, ...chip.highAtPowerOn], when: "whenever no program does" },
    { high: chip.highAtPowerOn, when: "at power-on" },
  ];
  for (const { high, when } of moments) {
    if (high.includes(first) === high.includes(second) || (driver.hasPwmInput && !high.includes(third))) continue;
    const [up, down] = high.includes(first) ? [first, second] : [second, first];
    return `on the ${chip.title} pin ${up} is pulled up and pin ${down} is not, so the motor would run ${when}`;
  }
  return undefined;
}
