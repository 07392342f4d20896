import type { BodySettings, MotorSettings } from "../../planner-core/body.ts";
import { every } from "../timers.ts";
import type { Edge, Pins } from "./pins.ts";

const enum Pretend {
  Milliseconds = 25,
}

interface Wheel {
  /** Rolls on to now. */
  roll(): void;
  listener?: (edge: Edge) => void;
}

/** A motor that is just as its settings say. Its speeds are in shares of `topSpeed / (1 - deadBand)`. */
function pretendWheel(body: BodySettings, motor: MotorSettings, levels: { [pin: number]: number }): Wheel {
  let speed = 0;
  /** In halves of slots. The signal is high in the even ones. */
  let position = 0.5;
  let lastTime = 0;
  let time = getTime();
  const lag = body.motorLag;
  const band = motor.deadBand;
  const halvesASecond = (2 * motor.topSpeed * body.slots) / ((1 - band) * Math.PI * body.wheelDiameter);

  /** Goes on until `end`, or until friction changes its direction. */
  const step = (duty: number, end: number): void => {
    const way = (speed || duty) > 0 ? 1 : -1;
    const target = duty - way * band;
    const untilRest = target * way < 0 ? lag * Math.log(1 - speed / target) : Infinity;
    const seconds = Math.min(end - time, untilRest);
    const next = seconds === untilRest ? 0 : target + (speed - target) * Math.exp(-seconds / lag);
    const rolled = (target * seconds + (speed - next) * lag) * halvesASecond;
    for (let half = Math.floor(position); half !== Math.floor(position + rolled) && rolled * way > 0; ) {
      half += way;
      const changedAt = time + (seconds * ((way > 0 ? half : half + 1) - position)) / rolled;
      if (wheel.listener && half % 2 === 0) wheel.listener({ time: changedAt, lastTime });
      lastTime = changedAt;
    }
    position += rolled;
    speed = next;
    time += seconds;
  };

  const wheel: Wheel = {
    roll: () => {
      const end = getTime();
      const duty =
        (levels[motor.inputs[0]] - levels[motor.inputs[1]]) * (motor.pwm === undefined ? 1 : levels[motor.pwm]);
      if (speed) step(duty, end);
      if (!speed && duty * duty > band * band) step(duty, end);
      time = end;
    },
  };
  return wheel;
}

/** Pins for a desktop. Each change is printed as `pin NUMBER LEVEL TIME`, and turns pretend wheels with encoders. */
export function pretendPins(body: BodySettings): Pins {
  const levels: { [pin: number]: number } = {};
  const left = pretendWheel(body, body.left, levels);
  const right = pretendWheel(body, body.right, levels);
  const hasEncoders = body.position !== "camera";
  const roll = (): void => {
    left.roll();
    right.roll();
  };
  const write = (pin: number, level: number): void => {
    if (levels[pin] === level) return;
    if (hasEncoders) roll();
    levels[pin] = level;
    print("pin", pin, +level.toFixed(4), getTime().toFixed(4));
  };
  if (hasEncoders) every(Pretend.Milliseconds, roll);
  return {
    analog: write,
    digital: write,
    mode: () => {},
    watch: (listener, pin) => {
      (pin === body.left.encoder ? left : right).listener = listener;
    },
  };
}
