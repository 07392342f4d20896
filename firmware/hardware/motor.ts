import type { MotorSettings } from "../../planner-core/body.ts";
import { holdHigh, type Pins } from "./pins.ts";

/** Takes a duty from -1 to 1. Anything that is neither above nor below 0 brakes. */
export type Motor = (duty: number) => void;

/** A motor that is braked from the start. On all three drivers, both inputs high is a brake. */
export function createMotor(pins: Pins, settings: MotorSettings, options: { freq: number }): Motor {
  const pwm = settings.pwm;
  if (pwm === undefined) return pulsingInputs(pins.analog, settings.inputs[0], settings.inputs[1], options);
  pins.analog(pwm, 0, options);
  holdHigh(pins, settings.inputs[0]);
  holdHigh(pins, settings.inputs[1]);
  return pulsingPwm(pins.analog, pins.digital, settings.inputs[0], settings.inputs[1], pwm, options);
}

/** One input stays high, and the other is low for the duty. */
function pulsingInputs(analog: Pins["analog"], first: number, second: number, options: { freq: number }): Motor {
  let way = 0;
  let pulsed = 0;
  analog(first, 1, options);
  analog(second, 1, options);
  return (duty) => {
    if (!(duty * way > 0)) {
      if (way) analog(pulsed, 1, options);
      way = duty > 0 ? 1 : duty < 0 ? -1 : 0;
      if (!way) return;
      pulsed = way > 0 ? second : first;
    }
    analog(pulsed, 1 - duty * way, options);
  };
}

/** The inputs give the direction. The driver also brakes while its PWM input is low. */
function pulsingPwm(
  analog: Pins["analog"],
  digital: Pins["digital"],
  first: number,
  second: number,
  pwm: number,
  options: { freq: number },
): Motor {
  let way = 0;
  return (duty) => {
    if (!(duty * way > 0)) {
      if (way) {
        digital(way > 0 ? second : first, 1);
        analog(pwm, 0, options);
      }
      way = duty > 0 ? 1 : duty < 0 ? -1 : 0;
      if (!way) return;
      digital(way > 0 ? second : first, 0);
    }
    analog(pwm, duty * way, options);
  };
}
