import type { BodySettings } from "../../planner-core/body.ts";
import type { Board, Encoder } from "../board.ts";
import { differentialDrive } from "./drive.ts";
import { createEncoder } from "./encoder.ts";
import { createMotor, type Motor } from "./motor.ts";
import { holdHigh, type Pins } from "./pins.ts";

/** A robot with two motors on a driver, and perhaps encoders. The motors are braked before anything else. */
export function twoWheels(body: BodySettings, pins: Pins): Board {
  const options = { freq: body.pwmFrequency };
  const left = createMotor(pins, body.left, options);
  const right = createMotor(pins, body.right, options);
  for (const pin of body.enable) holdHigh(pins, pin);
  const board: Board = {
    drive: differentialDrive(body, left, right),
    holonomic: false,
    track: body.track,
    motorLag: body.motorLag,
    maxSpeed: body.maxSpeed,
    maxAccel: body.maxAccel,
    pulse: rawDuties(left, right),
  };
  // PWM runs on through reset() and load().
  E.on("kill", board.drive.bind(undefined, 0, 0, 0));
  if (body.position === "camera") return board;
  const slot = (Math.PI * body.wheelDiameter) / body.slots;
  board.encoders = [
    createEncoder(pins, body.left.encoder as number, slot, -body.track / 2),
    createEncoder(pins, body.right.encoder as number, slot, body.track / 2),
  ];
  board.edges = counts(board.encoders);
  board.blind = body.position === "encoders";
  return board;
}

// These closures are made out here, or they would keep the settings in memory.

function rawDuties(leftMotor: Motor, rightMotor: Motor): Board["pulse"] {
  return (left, right) => {
    leftMotor(left);
    rightMotor(right);
  };
}

function counts(encoders: Encoder[]): Board["edges"] {
  return () => [encoders[0].count(), encoders[1].count()];
}
