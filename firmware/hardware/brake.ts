import type { BodySettings } from "../../planner-core/body.ts";

/**
 * For the loader, as PWM runs on through a crash or the watchdog's reset. A digital write takes a pin from its PWM
 * channel, and claims none. Only a board file of one's own knows how its motors are wired.
 */
export function brakeAtBoot(): void {
  const body = require("Storage").readJSON("body.json", true) as BodySettings | undefined;
  if (!body || body.version !== 1 || body.isOwnBoard || process.env.BOARD === "LINUX") return;
  for (const pin of body.enable) digitalWrite(pin, 0);
  for (const motor of [body.left, body.right]) {
    if (motor.pwm !== undefined) digitalWrite(motor.pwm, 0);
    for (const pin of motor.inputs) digitalWrite(pin, 1);
  }
}
