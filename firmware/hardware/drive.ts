import type { BodySettings } from "../../planner-core/body.ts";
import type { Board } from "../board.ts";
import { Tick } from "../locator.ts";
import type { Motor } from "./motor.ts";

/**
 * `Board.drive` for two wheels. While they turn, it expects a call in each control tick.
 *
 * The dead band is friction, so it is made up for in the direction in which a wheel turns. That is not the direction of
 * the command while the wheel slows down: going by the command would throw it into reverse.
 */
export function differentialDrive(given: BodySettings, leftMotor: Motor, rightMotor: Motor): Board["drive"] {
  /** The wheels' speeds at the last call's end, in shares of their motors' top speeds. */
  let leftSpeed = 0;
  let rightSpeed = 0;
  const halfTrack = given.track / 2;
  const leftTop = given.left.reversed ? -given.left.topSpeed : given.left.topSpeed;
  const rightTop = given.right.reversed ? -given.right.topSpeed : given.right.topSpeed;
  const leftBand = given.left.deadBand;
  const rightBand = given.right.deadBand;
  /** The share of the way to a command that a wheel's speed comes in a tick. */
  const follow = 1 - Math.exp(-Tick.Seconds / given.motorLag);
  // Closures keep their whole scope.
  (given as unknown) = undefined;

  return (forward, _sideways, turn) => {
    let left = (forward - turn * halfTrack) / leftTop;
    let right = (forward + turn * halfTrack) / rightTop;
    if (left * left + right * right > 1) {
      // Both slow down alike, which keeps the curvature.
      const excess = Math.max(1, left, right, -left, -right);
      left /= excess;
      right /= excess;
    }
    // Halfway through the tick, a wheel turns the way of its old speed plus its new one.
    let old = leftSpeed;
    leftSpeed = left && old + (left - old) * follow;
    leftMotor(left && left + ((old + leftSpeed > 0 ? 1 : -1) - left) * leftBand);
    old = rightSpeed;
    rightSpeed = right && old + (right - old) * follow;
    rightMotor(right && right + ((old + rightSpeed > 0 ? 1 : -1) - right) * rightBand);
  };
}
