import { cos, min, sin, wrap } from "../planner-core/math.ts";
import type { Reckoner } from "./reckoning.ts";

export const enum Steering {
  /** Seconds in which a heading error is steered out, and for which the route's bends are anticipated. */
  Preview = 0.2,
  /** Seconds in which a sideways error is steered out at full speed. */
  Rejoin = 0.4,
  /** Metres. At a low speed it is steered out over no less than this. */
  Nearest = 0.08,
  /** A car steers out a heading error so many times sooner than that. */
  Firmness = 2,
  /** Radians squared. A differential drive sets off only this well aimed, and any robot stops when this far out. */
  Aimed = 0.0064,
  Misaimed = 0.64,
  /** Radians. After turning on the spot by more than this, it waits for the camera before it drives on. */
  RealTurn = 0.1,
}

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
export function steerCar(aim: Reckoner["aim"], most: number, rejoinLength: number): Steer {
  return (wanted, braked, error, bend, left, curvature) => {
    const off = wrap(error);
    const speed = off * off > Steering.Misaimed ? min(wanted, braked) : wanted;
    const ahead = wanted ? bend / (wanted * Steering.Preview) : curvature;
    aim(speed, E.clip(ahead + (Steering.Firmness * (off - left / rejoinLength)) / rejoinLength, -most, most));
    return speed;
  };
}
