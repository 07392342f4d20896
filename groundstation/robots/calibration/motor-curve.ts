import { sum } from "./rig.ts";

/** A wheel's speed rises in a line from nothing at the dead band to `topSpeed` at full duty. */
export interface MotorCurve {
  deadBand: number;
  topSpeed: number;
}

/** `travel` and the curve's speed share any unit of length. */
export interface Run {
  duty: number;
  seconds: number;
  travel: number;
}

const ROUNDS = 4;

export const dutyFor = ({ deadBand, topSpeed }: MotorCurve, speed: number): number =>
  deadBand + ((1 - deadBand) * speed) / topSpeed;

/** A pulse goes less far than its speed and time suggest: friction makes the stop shorter than the start was. */
export function shortfall({ deadBand, topSpeed }: MotorCurve, speed: number, lag: number): number {
  const friction = (topSpeed * deadBand) / (1 - deadBand);
  return friction > 0 && speed > 0 ? friction * lag * Math.log(1 + speed / friction) : 0;
}

/** The least-squares line. Its top speed is not above 0 if more duty did not give more speed. */
export function fitCurve(runs: Run[], lag: number): MotorCurve {
  let curve = { deadBand: 0, topSpeed: 0 };
  const meanDuty = sum(runs.map(({ duty }) => duty)) / runs.length;
  const spread = sum(runs.map(({ duty }) => (duty - meanDuty) ** 2));
  for (let round = 0; round < ROUNDS; round++) {
    const speeds = runs.map(({ travel, seconds }) => (travel + shortfall(curve, travel / seconds, lag)) / seconds);
    const slope = sum(runs.map(({ duty }, at) => (duty - meanDuty) * speeds[at])) / spread;
    if (!(slope > 0)) return { deadBand: 0, topSpeed: 0 };
    const meanSpeed = sum(speeds) / runs.length;
    curve = { deadBand: Math.max(0, meanDuty - meanSpeed / slope), topSpeed: meanSpeed + slope * (1 - meanDuty) };
  }
  return curve;
}
