import type { BodySettings } from "../../../planner-core/body.ts";
import { Pulse } from "../../../planner-core/messages.ts";
import { MissionError } from "../../base/errors.ts";
import { SIDES, type Side } from "../fleet/hardware-keys.ts";
import { dutyFor, type MotorCurve } from "./motor-curve.ts";
import type { Probe } from "./probe-motor.ts";
import { askNumber } from "./questions.ts";
import { motionOf, type Operator, type PulseOutcome, type Rig, sum } from "./rig.ts";

/** By the side that each wheel is truly on. */
export type Probes = Record<Side, Probe>;

/** Metres. */
export interface WheelGeometry {
  track: number;
  /** How far a wheel rolls between two edges, if both encoders work. */
  slot?: number;
  /** How far a wheel rolls for one unit of the probes' curves. */
  unit: number;
}

/** Metres, of the straight run. */
const STRAIGHT = 0.7;
/** The share of the slower motor's top speed at which the runs are made. */
const PACE = 0.6;
/** A size that is further than this factor from its setting comes from a slip of the pen, or a wrong unit. */
const PLAUSIBLE = 4;

const slowerOf = (probes: Probes): number => Math.min(...SIDES.map((side) => probes[side].curve.topSpeed));

/** Rolls the true left and right wheels forward at these speeds, in the curves' unit. */
function roll(rig: Rig, probes: Probes, speeds: Record<Side, number>, seconds: number): Promise<PulseOutcome> {
  const duties = { left: 0, right: 0 };
  const duty = (curve: MotorCurve, speed: number): number => Math.sign(speed) * dutyFor(curve, Math.abs(speed));
  for (const side of SIDES) {
    const { wiredAs, reversed, curve } = probes[side];
    duties[wiredAs] = duty(curve, reversed ? -speeds[side] : speeds[side]);
  }
  return rig.pulse(duties.left, duties.right, Math.min(Pulse.MostSeconds, seconds));
}

const edgesOf = ({ edges = [0, 0] }: PulseOutcome, { encoder }: Probe): number => edges[encoder === "left" ? 0 : 1];

/** The pivots have given the track roughly. With encoders, a run there and back gives the wheels' size, and the track more exactly. */
export async function measureByTracker(probes: Probes, rig: Rig, rough: number): Promise<WheelGeometry> {
  const both = SIDES.map((side) => probes[side]);
  if (!both.every(({ encoder }) => encoder)) return { track: rough, unit: rough };
  const speed = PACE * slowerOf(probes);
  let metres = 0;
  let edges = 0;
  for (const way of [speed, -speed]) {
    const outcome = await roll(rig, probes, { left: way, right: way }, STRAIGHT / (speed * rough));
    const motion = motionOf(outcome);
    if (!motion) throw new MissionError("the tracker lost the robot on its straight run");
    metres += arcLength(motion.chord, motion.turn);
    edges += sum(both.map((probe) => edgesOf(outcome, probe))) / 2;
  }
  const slot = metres / edges;
  const track = (slot * sum(both.map(({ edgesPerRadian = 0 }) => edgesPerRadian))) / 2;
  if (!(Math.abs(track / rough - 1) < 0.25)) {
    throw new MissionError(
      "the straight run and the pivots disagree; did the robot hit something, or do its wheels slip?",
    );
  }
  return { track, slot, unit: track };
}

/** The person measures a straight run and a pivot. */
export async function measureByHand(
  probes: Probes,
  rig: Rig,
  guide: Operator,
  body: BodySettings,
): Promise<WheelGeometry> {
  const assumed = (Math.PI * body.wheelDiameter) / body.slots;
  const speed = PACE * slowerOf(probes);
  await guide.ask("The robot will drive ahead, for about a metre at most. Mark where its axle is, and press Enter.");
  const run = await roll(rig, probes, { left: speed, right: speed }, STRAIGHT / (speed * assumed));
  const [left, right] = SIDES.map((side) => edgesOf(run, probes[side]));
  const edges = (left + right) / 2;
  if (!(Math.min(left, right) > edges / 2)) throw new MissionError("a wheel or an encoder stopped on the straight run");
  const chord = await askAround(guide, "How many centimetres did it go?", ["centimetres", "cm"], 100 * edges * assumed);

  await guide.ask("The robot will pivot, up to a few times round. Mark the way it faces, and press Enter.");
  const twice = (4 * Math.PI * body.track) / assumed;
  const pivot = edgesOf(await roll(rig, probes, { left: 0, right: speed }, twice / speed), probes.right);
  if (pivot === 0) throw new MissionError("a wheel or an encoder stopped in the pivot");
  const question = "How many degrees did it turn in all? A full turn is 360.";
  const degrees = await askAround(guide, question, ["degrees", "deg", "°"], (720 * pivot) / twice);

  const edgesPerRadian = pivot / ((degrees * Math.PI) / 180);
  const slot = arcLength(chord / 100, (right - left) / edgesPerRadian) / edges;
  return { track: slot * edgesPerRadian, slot, unit: slot };
}

const askAround = (guide: Operator, question: string, units: string[], expected: number): Promise<number> =>
  askNumber(guide, question, units, expected / PLAUSIBLE, expected * PLAUSIBLE);

const arcLength = (chord: number, turn: number): number => (turn ? (chord * turn) / 2 / Math.sin(turn / 2) : chord);
