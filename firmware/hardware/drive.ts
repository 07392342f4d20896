import type { BodySettings, MotorSettings } from "../../planner-core/body.ts";
import type { Board } from "../board.ts";
import { Tick } from "../reckoning.ts";
import type { Motor } from "./motor.ts";

/** The duty, beyond the dead band, for a metre a second. */
function gainOf(motor: MotorSettings): number {
  return (1 - motor.deadBand) / (motor.reversed ? -motor.topSpeed : motor.topSpeed);
}

/**
 * `Board.drive` for two wheels. While they turn, it expects a call in each control tick.
 *
 * The dead band is friction, so it is made up for in the direction in which a wheel turns. That is not the direction of
 * the command while the wheel slows down: going by the command would throw it into reverse.
 */
export function differentialDrive(given: BodySettings, leftMotor: Motor, rightMotor: Motor): Board["drive"] {
  /** Below this command a wheel would turn backward for most of the next tick. It goes against the wheel's speed. */
  let leftTurning = 0;
  let rightTurning = 0;
  /** The share of its speed that a wheel keeps over a tick, and how a command moves those two. */
  const keep = Math.exp(-Tick.Seconds / given.motorLag);
  const pull = 1 + keep;
  const halfTrack = given.track / 2;
  const leftGain = gainOf(given.left);
  const rightGain = gainOf(given.right);
  const leftBand = given.left.deadBand;
  const rightBand = given.right.deadBand;
  /** While the squares of both commands add up to less, neither is beyond its motor. */
  const surelyWithin = Math.pow(1 - Math.max(leftBand, rightBand), 2);

  return (forward, _sideways, turn) => {
    let left = (forward - turn * halfTrack) * leftGain;
    let right = (forward + turn * halfTrack) * rightGain;
    if (left * left + right * right > surelyWithin) {
      // Both slow down alike, which keeps the curvature.
      const excess = Math.max(1, Math.abs(left) / (1 - leftBand), Math.abs(right) / (1 - rightBand));
      left /= excess;
      right /= excess;
    }
    if (left || right) {
      leftMotor(left > leftTurning ? left + leftBand : left - leftBand);
      rightMotor(right > rightTurning ? right + rightBand : right - rightBand);
      leftTurning = leftTurning * keep - left * pull;
      rightTurning = rightTurning * keep - right * pull;
    } else {
      leftMotor((leftTurning = 0));
      rightMotor((rightTurning = 0));
    }
  };
}
