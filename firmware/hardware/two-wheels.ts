import type { BodySettings } from "../../planner-core/body.ts";
import type { Board } from "../board.ts";
import { differentialDrive } from "./drive.ts";
import { createEncoder, type SlottedDisc } from "./encoder.ts";
import { createMotor, type Motor } from "./motor.ts";
import { holdHigh, type Pins } from "./pins.ts";

const enum Debounce {
  /** The comparators of cheap modules chatter. */
  Milliseconds = 1,
}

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
  board.encoders = [createEncoder(slot, -body.track / 2), createEncoder(slot, body.track / 2)];
  wireEncoders(board, pins, body.left.encoder as number, body.right.encoder as number);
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

function wireEncoders(board: Board, pins: Pins, leftPin: number, rightPin: number): void {
  const discs = board.encoders as SlottedDisc[];
  const watch = pins.watch;
  const unwatch = pins.unwatch;
  let watches: unknown[] | undefined;
  const countEdges = (board.countEdges = (isOn) => {
    const options = { repeat: true, edge: "rising", debounce: Debounce.Milliseconds } as const;
    if (isOn)
      watches = watches || [watch(discs[0].onEdge, leftPin, options), watch(discs[1].onEdge, rightPin, options)];
    else if (watches && unwatch) {
      for (const id of watches) unwatch(id);
      watches = undefined;
    }
  });
  board.edges = () => {
    countEdges(true);
    return [discs[0].count(), discs[1].count()];
  };
  pins.mode(leftPin, "input_pullup");
  pins.mode(rightPin, "input_pullup");
  countEdges(true);
}
