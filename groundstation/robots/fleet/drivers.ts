export const DRIVER_NAMES = ["drv8833", "tb6612fng", "l298n"] as const;
export type DriverName = (typeof DRIVER_NAMES)[number];

/**
 * Each driver is pulsed so that it brakes between pulses: a wheel's speed is then in proportion to the duty. The
 * L298N's enable input would let the motor coast, so it is held high.
 */
export interface Driver {
  title: string;
  /** How many pins a motor may have, the usual number first, and what they are. */
  counts: number[];
  form: string;
  /** Whether a motor's third pin takes the PWM, in place of its two inputs. */
  hasPwmInput: boolean;
  hasStandby: boolean;
}

export const drivers: Record<DriverName, Driver> = {
  drv8833: { title: "DRV8833", counts: [2], form: "[IN1, IN2]", hasPwmInput: false, hasStandby: true },
  tb6612fng: { title: "TB6612FNG", counts: [3], form: "[IN1, IN2, PWM]", hasPwmInput: true, hasStandby: true },
  l298n: {
    title: "L298N",
    counts: [3, 2],
    form: "[IN1, IN2, EN], or [IN1, IN2] with a jumper on EN",
    hasPwmInput: false,
    hasStandby: false,
  },
};
