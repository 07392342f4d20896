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
  Position = 3.6e-5,
  LeastPosition = 4e-6,
  Heading = 9e-4,
  LeastHeading = 1e-4,
  Pace = 0.002,
  LeastPace = 0.0002,
  Lag = 0.0036,
  LeastLag = 0.0002,
  JoltedLag = 0.0005,
}

const enum Learning {
  /** The least share that one fix has in the camera's noise, and the factor on that noise at a jolt. */
  Least = 0.0125,
  Jolted = 1.1,
  /** Motors that are seen so often in a row to lose less than this share of their pace are weak. A short hold shows twice. */
  WeakJolts = 3,
  Weak = 0.55,
  /** A pose that no motion explains is believed when so many more fixes have shown it. */
  Witnesses = 2,
  /** After a jolt the body may still be held, so it must be seen to move these metres so many times before it teaches again. */
  Moved = 0.005,
  Distrust = 4,
  /** Seconds: the most that one fix changes the lag by, as a short hold looks just like a long lag. */
  MostLag = 0.06,
}

/** With its share and its variances below these, it rests for so many fixes. */
const enum Settled {
  Share = 0.07,
  Lag = 0.0008,
  Pace = 0.0006,
  Rest = 2,
}

/** @internal */
export interface Learner {
  /** How many ordinary fixes it can do without. Once it has learnt enough, most are not worth their time. */
  rest: number;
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
  let share = 1;
  /** What the last fixes taught, to be taken back if they showed the start of a stall. */
  let paceLesson = 0;
  let lagLesson = 0;
  let distrust = 0;
  let weakJolts = 0;
  /** The last fix's errors if no motion explains it, and how many before it have shown the same. */
  let refused: number[] | undefined;
  pose.positionNoise = Prior.Position;
  pose.headingNoise = Prior.Heading;
  pose.paceVariance = Prior.Pace;
  pose.lagVariance = Prior.Lag;
  pose.caution = 1;

  const self: Learner = {
    rest: 0,
    learn: (along, alongSpread, turn, turnSpread, asideOdds, driven, turned, faster, sharper) => {
      const own = pose;
      refused = undefined;
      self.rest =
        driven && !distrust && share < Settled.Share && own.lagVariance < Settled.Lag && own.paceVariance < Settled.Pace
          ? Settled.Rest
          : 0;
      if (turned * turned < 0.01) {
        if (share > Learning.Least) own.caution = 0.95 + 4 * (share /= 1 + share);
        if (!driven) asideOdds = (asideOdds + (along * along) / alongSpread) / 2;
        if (asideOdds > 1 || own.positionNoise > Prior.LeastPosition) {
          own.positionNoise *= asideOdds = 1 + share * (asideOdds - 1);
          // What it knows of its position came from the same camera.
          if (!driven) {
            own.alongVariance *= asideOdds;
            own.asideVariance *= asideOdds;
          }
        }
        if (own.headingNoise > Prior.LeastHeading) own.headingNoise *= 1 - share;
        own.headingNoise *= 1 + (share * turn * turn) / turnSpread;
      }
      if (!driven && !sharper) return;
      if (distrust > 0) {
        if (driven > Learning.Moved && !--distrust) weakJolts = 0;
        return;
      }
      const gain = (own.paceVariance * driven) / (alongSpread + (along * along) / 2);
      if (own.paceVariance > Prior.LeastPace) own.paceVariance *= 1 - gain * driven;
      let lag = 0;
      // A wrong lag shows only while the speeds change.
      const news = own.lagVariance * ((faster * faster) / alongSpread + (sharper * sharper) / turnSpread);
      if (news > 0.03) {
        lag =
          (-own.lagVariance * ((faster * along) / alongSpread + (sharper * turn) / turnSpread)) / (news > 1 ? news : 1);
        lag = E.clip(lag, -Learning.MostLag, Learning.MostLag);
        // A large lesson stays in doubt until another bears it out.
        own.lagVariance = Math.max(own.lagVariance / (1 + 2 * news), (lag * lag) / 2, Prior.LeastLag);
      }
      paceLesson = paceLesson / 2 - gain * along;
      lagLesson = lagLesson / 2 + lag;
      own.tune(-gain * along, lag);
    },
    explain: (along, aside, turn, driven, turned) => {
      self.rest = 0;
      const noise = 4 * sqrt(2 * pose.positionNoise);
      const angle = 4 * sqrt(2 * pose.headingNoise);
      const hasMoved = driven || turned * turned > 0.001;
      // The camera may be noisier than it seemed. A robot that is carried is further off than that.
      if (!hasMoved && abs(along) + abs(aside) < 2 * noise && abs(turn) < 2 * angle) {
        pose.positionNoise *= Learning.Jolted + share;
        pose.headingNoise *= Learning.Jolted + share;
      }
      // The body may have done any part of what it was told, or half as much again.
      if (
        hasMoved &&
        along > -1.1 * driven - noise &&
        along < driven / 2 + noise &&
        abs(aside) < driven * (0.2 + abs(turned)) + noise &&
        abs(turn) < abs(turned) + driven + angle
      ) {
        const loss = driven > noise ? -along / driven : 1;
        weakJolts = loss > 0 && loss < Learning.Weak ? weakJolts + 1 : 0;
        const isSteady = loss < 0 || weakJolts >= Learning.WeakJolts;
        pose.tune(isSteady ? pose.effort * E.clip(loss, -0.2, 0.2) : -paceLesson, -lagLesson);
        if (isSteady) pose.paceVariance = Prior.Pace;
        paceLesson = lagLesson = 0;
        distrust = isSteady ? Learning.Distrust / 2 : Learning.Distrust;
        pose.lagVariance = Math.max(pose.lagVariance, Prior.JoltedLag);
        return true;
      }
      const isSame =
        refused &&
        abs(along - refused[0]) + abs(aside - refused[1]) < 2 * noise &&
        abs(wrap(turn - refused[2])) < angle;
      refused = [along, aside, turn, isSame ? (refused as number[])[3] + 1 : 0];
      // No estimate could come back from a place that is too far off to subtract.
      return refused[3] >= Learning.Witnesses && abs(along) + abs(aside) + abs(turn) < 1e9;
    },
  };
  return self;
}
