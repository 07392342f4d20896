// What the fixes teach about the camera and the motors, and what a fix means that is too far off to be noise.
import { abs, sqrt, wrap } from "../planner-core/math.ts";
import type { Estimate } from "./estimate.ts";
import type { Reckoner } from "./reckoning.ts";

/** Sums of a fix's three errors squared, in standard deviations. Noise exceeds these once in 15,000 fixes, and once in 50. */
export const enum Odds {
  Jolt = 22,
  Odd = 10,
}

/** Variances: at first, and the least that they come to. */
const enum Prior {
  Position = 2.5e-5,
  LeastPosition = 4e-6,
  Heading = 6e-4,
  LeastHeading = 1e-4,
  Pace = 0.005,
  LeastPace = 0.0004,
  Lag = 0.0036,
  LeastLag = 0.0002,
}

const enum Learning {
  /** The least share that one fix has in the camera's noise, and the factor on that noise at a jolt. */
  Least = 0.02,
  Jolted = 1.1,
  /** Motors that are seen twice in a row to lose less than this share of their pace are weak, and not stalled. */
  Weak = 0.55,
  /** A pose that no motion explains is believed when so many more fixes have shown it. */
  Witnesses = 2,
}

export interface Learner {
  /**
   * Takes an ordinary fix: its errors along the way and in the heading, each with its variance, the odds of its error
   * across the way, and by how much the reckoning's odometer, heading, speed and turn rate have changed since the last.
   */
  learn(
    along: number,
    alongSpread: number,
    turn: number,
    turnSpread: number,
    asideOdds: number,
    driven: number,
    turned: number,
    faster: number,
    sharper: number,
  ): void;
  /** Takes a jolt, and tells whether to believe it. */
  explain(along: number, aside: number, turn: number, driven: number, turned: number): boolean;
}

export function createLearner(pose: Reckoner & Estimate): Learner {
  let share = 0.5;
  /** What the last fixes taught, to be taken back if they showed the start of a stall. */
  let paceLesson = 0;
  let lagLesson = 0;
  /** Of the last fix, if it was a jolt: the share of the way that the body fell short, or its errors if none explains it. */
  let loss = 0;
  let refused: number[] | undefined;
  pose.positionNoise = Prior.Position;
  pose.headingNoise = Prior.Heading;
  pose.paceVariance = Prior.Pace;
  pose.lagVariance = Prior.Lag;

  return {
    learn: (along, alongSpread, turn, turnSpread, asideOdds, driven, turned, faster, sharper) => {
      const own = pose;
      loss = 0;
      refused = undefined;
      if (turned * turned < 0.01) {
        if (share > Learning.Least) share /= 1 + share;
        if (!driven) asideOdds = (asideOdds + (along * along) / alongSpread) / 2;
        if (asideOdds > 1 || own.positionNoise > Prior.LeastPosition) own.positionNoise *= 1 + share * (asideOdds - 1);
        if (own.headingNoise > Prior.LeastHeading) own.headingNoise *= 1 - share;
        own.headingNoise *= 1 + (share * turn * turn) / turnSpread;
      }
      if (!driven && !sharper) return;
      const gain = (own.paceVariance * driven) / alongSpread;
      if (own.paceVariance > Prior.LeastPace) own.paceVariance *= 1 - gain * driven;
      let lag = 0;
      // A wrong lag shows only while the speeds change.
      const news = own.lagVariance * ((faster * faster) / alongSpread + (sharper * sharper) / turnSpread);
      if (news > 0.03) {
        lag =
          (-own.lagVariance * ((faster * along) / alongSpread + (sharper * turn) / turnSpread)) / (news > 1 ? news : 1);
        own.lagVariance = Math.max(own.lagVariance / (1 + 2 * news), Prior.LeastLag);
      }
      paceLesson = paceLesson / 2 - gain * along;
      lagLesson = lagLesson / 2 + lag;
      own.tune(-gain * along, lag);
    },
    explain: (along, aside, turn, driven, turned) => {
      const noise = 4 * sqrt(2 * (pose.positionNoise *= Learning.Jolted));
      const angle = 4 * sqrt(2 * (pose.headingNoise *= Learning.Jolted));
      // The body may have done any part of what it was told, and a little more.
      if (abs(along) + abs(aside) < 1.2 * driven + noise && abs(turn) < abs(turned) + driven + angle) {
        const before = loss;
        loss = driven > noise ? -along / driven : 1;
        const isSteady = loss < 0 || (loss < Learning.Weak && before > 0 && before < Learning.Weak);
        pose.tune(isSteady ? (pose.effort * loss) / 1.5 : -paceLesson, -lagLesson);
        paceLesson = lagLesson = 0;
        pose.paceVariance = Prior.Pace;
        pose.lagVariance += Prior.LeastLag;
        return true;
      }
      const isSame =
        refused &&
        abs(along - refused[0]) + abs(aside - refused[1]) < 2 * noise &&
        abs(wrap(turn - refused[2])) < angle;
      refused = [along, aside, turn, isSame ? (refused as number[])[3] + 1 : 0];
      return refused[3] >= Learning.Witnesses;
    },
  };
}
