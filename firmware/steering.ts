import { cos, max, min, sin, wrap } from "../planner-core/math.ts";
import type { Reckoner } from "./reckoning.ts";

export const enum Steering {
  /** Seconds in which a heading error is steered out, and for which the route's bends are anticipated. */
  Preview = 0.2,
  /** Seconds in which a sideways error is steered out at full speed. */
  Rejoin = 0.4,
  /** At a low speed it is steered out over no less than these metres, and these margins. */
  Nearest = 0.08,
  Margins = 3,
  /** A car steers out a heading error so many times sooner than that. */
  Firmness = 2,
  /**
   * Radians squared. A differential drive that stands turns on the spot when it is `Askew`, until it is `Aimed`, and then
   * waits for the camera. Any robot stops when it is `Misaimed`.
   */
  Aimed = 0.0064,
  Askew = 0.04,
  Misaimed = 0.64,
}

/** Metres in which a robot steers out a sideways error. */
export const rejoinLength = (margin: number, speed: number): number =>
  max(Steering.Nearest, Steering.Margins * margin, Steering.Rejoin * speed);

/**
 * Steers a robot that is no differential drive, and gives its new speed: `wanted`, or `braked` if it must slow down.
 * The route points `error` to the left of the body, and turns by `bend` within the preview.
 */
export type Steer = (
  wanted: number,
  braked: number,
  error: number,
  bend: number,
  left: number,
  curvature: number,
) => number;

export function steerHolonomic(aim: Reckoner["aim"]): Steer {
  return (speed, _braked, error, bend, left) => {
    const back = speed ? -left / Steering.Rejoin : 0;
    const alongX = cos(error + bend / 2);
    const alongY = sin(error + bend / 2);
    aim(speed * alongX - back * alongY, speed * alongY + back * alongX);
    return speed;
  };
}

/** A car cannot turn on the spot, so one that points the wrong way stands. Its errors are steered out by distance. */
export function steerCar(aim: Reckoner["aim"], most: number, rejoin: number): Steer {
  return (wanted, braked, error, bend, left, curvature) => {
    const off = wrap(error);
    const speed = off * off > Steering.Misaimed ? min(wanted, braked) : wanted;
    const ahead = wanted ? bend / (wanted * Steering.Preview) : curvature;
    aim(speed, E.clip(ahead + (Steering.Firmness * (off - left / rejoin)) / rejoin, -most, most));
    return speed;
  };
}
