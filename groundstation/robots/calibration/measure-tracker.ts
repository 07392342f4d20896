// What a robot's pivots show of its tracker: which point of the robot it follows, and how late it is.
import { MissionError } from "../../base/errors.ts";
import { between, distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { median } from "../../base/statistics.ts";
import type { Probes } from "./measure-size.ts";
import type { Probe, TrackedProbe } from "./probe-motor.ts";
import { type PulseOutcome, sum } from "./rig.ts";

/** What is wrong with the tracker's poses. */
export interface TrackerErrors {
  /** Its point from the middle of the axle, forward and to the left, and how far its heading is to the left. */
  offset: Point;
  turn: number;
  /** Seconds by which its pictures are older than it says. Undefined if too few were timed. */
  lateness?: number;
}

/** Metres. Two pivots that are closer are about one wheel. */
const LEAST_TRACK = 0.025;
/** Radians. Beyond this, the robot's front cannot be told from its back. */
const MOST_TURN = 1;
/** The part of a pivot's turn in which it goes at a steady rate, and the fewest pivots that tell the lateness. */
const [STEADY, FEWEST] = [[0.15, 0.9], 5] as const;

export const turned = ([x, y]: Point, angle: number): Point => [
  x * Math.cos(angle) - y * Math.sin(angle),
  x * Math.sin(angle) + y * Math.cos(angle),
];

export function measureTracker(
  probes: TrackedProbe[],
  motorLag: number,
): { probes: Probes; track: number; errors: TrackerErrors } {
  // The right motor turns the robot about its left wheel.
  const [right, left] = probes
    .map((probe) => ({ probe, about: pivotOf(probe.pivots) }))
    .sort((a, b) => b.about[1] - a.about[1]);
  const track = distance(left.about, right.about);
  if (!(track >= LEAST_TRACK))
    throw new MissionError(
      `both motors seem to turn the ${left.about[1] > 0 ? "right" : "left"} wheel; check the wiring, and calibrate again`,
    );
  const turn = Math.atan2(right.about[0] - left.about[0], right.about[1] - left.about[1]);
  if (Math.abs(turn) > MOST_TURN)
    throw new MissionError("the marker seems to face sideways; turn its arrow forward, and calibrate again");
  const [x, y] = turned(between(left.about, right.about, 0.5), turn);
  const lates = probes.flatMap(({ pivots }) => pivots.flatMap((pivot) => startOf(pivot) ?? []));
  const sided = ({ pivots: _, turnsLeft, ...probe }: TrackedProbe, side: Probe["side"]): Probe => ({
    ...probe,
    side,
    reversed: turnsLeft === (side === "left"),
  });
  return {
    probes: { left: sided(left.probe, "left"), right: sided(right.probe, "right") },
    track,
    // Motors that lag by a time constant seem to start that much later.
    errors: { offset: [-x, -y], turn, lateness: lates.length < FEWEST ? undefined : median(lates) - motorLag },
  };
}

/** The point that stood still, forward and to the left of the tracker's point, by least squares. */
function pivotOf(pivots: PulseOutcome[]): Point {
  const terms = pivots.flatMap(({ before, after }) => {
    if (!before || !after) return [];
    const [ahead, aside] = turned([after.x - before.x, after.y - before.y], -(before.heading + after.heading) / 2);
    return [{ ahead, aside, chord: 2 * Math.sin((after.heading - before.heading) / 2) }];
  });
  const weight = sum(terms.map(({ chord }) => chord * chord));
  return [
    -sum(terms.map(({ aside, chord }) => aside * chord)) / weight,
    sum(terms.map(({ ahead, chord }) => ahead * chord)) / weight,
  ];
}

/** When a pivot seems to have begun: where the line through its steady part meets the heading at rest. */
function startOf({ before, after, during = [] }: PulseOutcome): number | undefined {
  if (!before || !after) return undefined;
  const steady = during
    .map(({ time, heading }) => ({ time, share: (heading - before.heading) / (after.heading - before.heading) }))
    .filter(({ share }) => share > STEADY[0] && share < STEADY[1]);
  if (steady.length < 3) return undefined;
  const [time, share] = (["time", "share"] as const).map(
    (key) => sum(steady.map((picture) => picture[key])) / steady.length,
  );
  const rate =
    sum(steady.map((one) => (one.time - time) * (one.share - share))) /
    sum(steady.map((one) => (one.time - time) ** 2));
  return time - share / rate;
}
