import { MissionError } from "../../base/errors.ts";
import type { Hardware } from "../fleet/hardware.ts";
import { type HardwareKeys, hardwareKeys, type MotorKeys, SIDES, type Side } from "../fleet/hardware-keys.ts";
import { measureByHand, measureByTracker, type Probes, type WheelGeometry } from "./measure-size.ts";
import { measureTracker, type TrackerErrors } from "./measure-tracker.ts";
import { type Probe, probeMotor, type TrackedProbe } from "./probe-motor.ts";
import type { Operator, Rig } from "./rig.ts";

export type { Operator, PulseOutcome, Rig } from "./rig.ts";

export interface Calibration {
  /** For the robot's entry in the fleet file. */
  keys: Pick<HardwareKeys, "left" | "right" | "wheelDiameter" | "track">;
  /** What was found, for the person. */
  lines: string[];
  /** With a tracker. */
  tracker?: TrackerErrors;
}

const rounded = (value: number, decimals: number): number => Number(value.toFixed(decimals));
const millimetres = (metres: number): string => `${(metres * 1000).toFixed(1)} mm`;

/** Finds how a two-wheeled robot is wired and built. Throws a MissionError for a fault that no setting can mend. */
export async function calibrate(hardware: Hardware, rig: Rig, guide: Operator): Promise<Calibration> {
  const { body } = hardware;
  if (body.holonomic || body.turningRadius)
    throw new MissionError("only a robot with two driven wheels can be calibrated");
  guide.say(
    body.position === "camera"
      ? "The robot will pivot about each wheel, at up to full speed. It needs half a metre of clear floor all round."
      : "The robot will pivot about each wheel, at up to full speed, and then drive straight for up to about a metre. " +
          "It needs that much clear floor all round.",
  );
  const first = await probeMotor("left", rig, guide, body.motorLag);
  const second = await probeMotor("right", rig, guide, body.motorLag);
  if (first.encoder && first.encoder === second.encoder) {
    throw new MissionError(`the encoder wired as ${first.encoder} counts for both motors; check the encoders' wires`);
  }
  const { probes, size, errors } = await measure(first, second, rig, guide, body);
  const keys = keysFor(probes, size, hardware);
  for (const [key, value] of Object.entries(keys)) {
    if (hardwareKeys[key as keyof typeof keys].safeParse(value).success) continue;
    throw new MissionError(
      `the measurements give ${key}: ${JSON.stringify(value)}, which cannot be right; calibrate again`,
    );
  }
  return { keys, lines: explain(probes, keys, hardware), ...(errors && { tracker: errors }) };
}

async function measure(
  first: Probe | TrackedProbe,
  second: Probe | TrackedProbe,
  rig: Rig,
  guide: Operator,
  body: Hardware["body"],
): Promise<{ probes: Probes; size: WheelGeometry; errors?: TrackerErrors }> {
  if ("pivots" in first && "pivots" in second) {
    const { probes, track, errors } = measureTracker([first, second], body.motorLag);
    return { probes, size: await measureByTracker(probes, rig, track), errors };
  }
  if ("pivots" in first || "pivots" in second)
    throw new MissionError("the tracker saw the robot for only part of the time; calibrate again");
  if (first.side === second.side)
    throw new MissionError(`both motors seem to turn the ${first.side} wheel; check the wiring, and calibrate again`);
  const probes: Probes = first.side === "left" ? { left: first, right: second } : { left: second, right: first };
  return { probes, size: await measureByHand(probes, rig, guide, body) };
}

function keysFor(
  probes: Probes,
  { track, slot, unit }: WheelGeometry,
  { wiring, body }: Hardware,
): Calibration["keys"] {
  const areEncodersSwapped = SIDES.some((side) => (probes[side].encoder ?? side) !== side);
  const motor = (side: Side): MotorKeys => {
    const { wiredAs, reversed, curve } = probes[side];
    return {
      ...(wiredAs !== side && { pins: wiring[wiredAs].pins }),
      ...(areEncodersSwapped && { encoder: wiring[side === "left" ? "right" : "left"].encoder }),
      reversed,
      deadBand: rounded(curve.deadBand, 3),
      topSpeed: rounded(curve.topSpeed * unit, 3),
    };
  };
  return {
    left: motor("left"),
    right: motor("right"),
    ...(slot !== undefined && { wheelDiameter: rounded((slot * body.slots) / Math.PI, 5) }),
    track: rounded(track, 4),
  };
}

function explain(probes: Probes, keys: Calibration["keys"], { body, isOwnBoard }: Hardware): string[] {
  const lines: string[] = [];
  if (keys.left?.pins) {
    lines.push("The motors are swapped, so their pins change places.");
    if (isOwnBoard) lines.push("If the board file takes its pins from elsewhere, swap them there and calibrate again.");
  }
  if (keys.left?.encoder !== undefined) lines.push("The encoders are swapped, so their pins change places.");
  for (const side of SIDES) {
    const { reversed, deadBand = 0, topSpeed } = keys[side] ?? {};
    const start = `starts at ${Math.round(100 * deadBand)}% duty`;
    lines.push(`The ${side} motor ${reversed ? "is reversed, " : ""}${start} and reaches ${topSpeed} m/s.`);
    if (body.position !== "camera" && !probes[side].encoder) {
      lines.push(`The ${side} wheel's encoder is dead. Check its power and its pin, or set position: camera.`);
    }
  }
  if (keys.wheelDiameter)
    lines.push(`The wheels are ${millimetres(keys.wheelDiameter)} across, with ${body.slots} slots.`);
  if (keys.track)
    lines.push(`The track is ${millimetres(keys.track)}. The robot's radius must be more than half of that.`);
  return lines;
}
