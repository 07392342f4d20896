import { Pulse } from "../../../planner-core/messages.ts";
import { MissionError } from "../../base/errors.ts";
import { SIDES, type Side } from "../fleet/hardware-keys.ts";
import { fitCurve, type MotorCurve } from "./motor-curve.ts";
import { askChoice } from "./questions.ts";
import { motionOf, type Operator, type PulseOutcome, type Rig, sum } from "./rig.ts";

/** What was learnt by running one motor alone, so that the robot pivots about its other wheel. */
export interface Probe {
  /** Which motor and encoder the settings take them for, and which wheel it truly is. */
  wiredAs: Side;
  encoder?: Side;
  side: Side;
  reversed: boolean;
  /** With a tracker in radians of pivot a second, else in edges a second. */
  curve: MotorCurve;
  /** With a tracker. */
  edgesPerRadian?: number;
}

/** With a tracker, the wheel's side shows only beside the other motor's pivots. */
export interface TrackedProbe extends Omit<Probe, "side" | "reversed"> {
  pivots: PulseOutcome[];
  /** Whether a positive duty turned the robot to the left. */
  turnsLeft: boolean;
}

const RAMP = [0.3, 0.4, 0.5, 0.6, 0.75];
const FULL = 0.95;
/** Seconds. */
const NUDGE = 0.7;
const RUN = 2;
/** Less than this may be noise, or play in the gears. */
const LEAST = { turn: 0.3, edges: 4 };

const edgesIn = ({ edges = [0, 0] }: PulseOutcome): number => Math.max(...edges);
const turnIn = (outcome: PulseOutcome): number => motionOf(outcome)?.turn ?? 0;
const hasMoved = (outcome: PulseOutcome): boolean =>
  motionOf(outcome) ? Math.abs(turnIn(outcome)) >= LEAST.turn : edgesIn(outcome) >= LEAST.edges;

export async function probeMotor(wiredAs: Side, rig: Rig, guide: Operator, lag: number): Promise<Probe | TrackedProbe> {
  const name = `the motor wired as ${wiredAs}`;
  const pulse = (duty: number, seconds: number): Promise<PulseOutcome> =>
    wiredAs === "left" ? rig.pulse(duty, 0, seconds) : rig.pulse(0, duty, seconds);

  const { least, isTracked } = await findLeastDuty(name, pulse, guide);
  const seen = isTracked ? undefined : await askWhichWheel(() => pulse(least, RUN), guide);

  const duties = [least, (least + FULL) / 2, FULL].flatMap((duty) => [duty, -duty]);
  const outcomes: PulseOutcome[] = [];
  for (const duty of duties) outcomes.push(await pulse(duty, RUN));
  const [there, back] = outcomes.slice(-2);
  if (!hasMoved(there) || !hasMoved(back) || turnIn(there) * turnIn(back) > 0) {
    throw new MissionError(`${name} turns one way only; check the wires of both its inputs`);
  }
  const travelIn = (outcome: PulseOutcome): number => (isTracked ? Math.abs(turnIn(outcome)) : edgesIn(outcome));
  const curve = fitCurve(
    duties.map((duty, at) => ({ duty: Math.abs(duty), seconds: RUN, travel: travelIn(outcomes[at]) })),
    lag,
  );
  if (!(curve.topSpeed > 0) || travelIn(there) < 1.1 * travelIn(outcomes[0])) {
    throw new MissionError(`${name} goes no faster with more duty; check its PWM wire and the battery`);
  }
  const counts = SIDES.map((_, at) => sum(outcomes.map(({ edges }) => edges?.[at] ?? 0)));
  const encoder = whichEncoder(counts, name);
  if (seen) return { wiredAs, encoder, ...seen, curve };

  // Half a turn moves the centre by a whole track.
  const halfTurn = Math.min(Pulse.MostSeconds, (RUN * Math.PI) / travelIn(outcomes[2]));
  const pivots = [...outcomes, await pulse(duties[2], halfTurn), await pulse(-duties[2], halfTurn)];
  return {
    wiredAs,
    encoder,
    curve,
    pivots,
    turnsLeft: turnIn(there) > 0,
    edgesPerRadian: Math.max(...counts) / sum(outcomes.map(travelIn)),
  };
}

async function findLeastDuty(
  name: string,
  pulse: (duty: number, seconds: number) => Promise<PulseOutcome>,
  guide: Operator,
): Promise<{ least: number; isTracked: boolean }> {
  let isTracked = false;
  for (const least of RAMP) {
    const outcome = await pulse(least, NUDGE);
    isTracked = motionOf(outcome) !== undefined;
    if (!isTracked && !outcome.edges) {
      throw new MissionError("nothing can measure the robot: start its tracker, or give it encoders");
    }
    if (hasMoved(outcome)) return { least, isTracked };
    if (isTracked && least === RAMP.at(-1) && edgesIn(outcome) >= LEAST.edges) {
      throw new MissionError(
        `${name} turns, but the tracker sees no motion; is the robot on the floor, under its own id?`,
      );
    }
  }
  if (!isTracked && (await askChoice(guide, "Did a wheel turn just now?", ["yes", "no"])) === "yes") {
    throw new MissionError(`no encoder counts when ${name} turns; check that wheel's encoder, its power and its pin`);
  }
  throw new MissionError(`${name} does not turn; check the battery, the driver's standby pin and the motor's wires`);
}

async function askWhichWheel(show: () => Promise<unknown>, guide: Operator): Promise<Pick<Probe, "side" | "reversed">> {
  await guide.ask("One wheel will now turn. Watch which, and which way. Press Enter when ready.");
  await show();
  const side = await askChoice(guide, "Seen from behind the robot, which wheel turned?", [...SIDES]);
  const way = await askChoice(guide, "Which way did that wheel roll?", ["forward", "backward"]);
  return { side, reversed: way === "backward" };
}

function whichEncoder([left, right]: number[], name: string): Side | undefined {
  if (Math.max(left, right) < 5 * LEAST.edges) return undefined;
  if (Math.min(left, right) > Math.max(left, right) / 3) {
    throw new MissionError(`both encoders count when ${name} turns; check for crossed wires, or noise from the motor`);
  }
  return left > right ? "left" : "right";
}
