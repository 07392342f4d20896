// A Kalman filter that weighs each fix against the reckoning at the time of its picture. Across the robot's way its
// states are the position, the heading and the veer of unequal wheels. Along the way, the position stands alone.
import { sqrt, wrap } from "../planner-core/math.ts";
import { Fix } from "../planner-core/messages.ts";
import { Typical } from "../planner-core/reach.ts";
import type { Board } from "./board.ts";
import type { Estimate } from "./estimate.ts";
import { createLearner, Odds } from "./learner.ts";
import type { Recalled, Reckoner } from "./reckoning.ts";

const enum Variance {
  /** Stands for no knowledge. */
  Unknown = 1e16,
  /** What the heading's grows by for each radian turned, and between two pictures while the wheels are slow. */
  Turning = 0.004,
  Slow = 0.0003,
  /** Of the difference between the wheels, as a share, at first. */
  Wheels = 0.001,
  /** Seconds squared: of the moment at which a turn shows in a picture. */
  Timing = 0.0008,
  /** A robot that stands may be nudged, so with each fix its position's grows by a thousandth of the camera's. */
  Nudged = 1.001,
  /** An error of pace persists, so it counts this many times. */
  Persistence = 3,
}

const enum Way {
  /** Metres a second, below which the wheels may be driven in pulses. */
  Slow = 0.1,
  /** Metres between two pictures, below which the direction of the way is unknown. */
  Least = 0.002,
}

/** @internal */
export interface Filter {
  /** The fix to weigh. It is taken away if it is not believed. */
  fix: ArrayLike<number> | undefined;
  weigh(...reckoning: Recalled): void;
}

export function createFilter(pose: Reckoner & Estimate, board: Board): Filter {
  /** The estimate at the last picture, and the direction in which the robot last moved. */
  let lastX = 0;
  let lastY = 0;
  let lastHeading = 0;
  let lastSpeed = 0;
  let lastTurnRate = 0;
  let wayX = 1;
  let wayY = 0;
  /** The odometer when the last corrections were made, and those of the heading and the veer. */
  let correctedAt = 0;
  let lastTurn = 0;
  let lastVeer = 0;
  /** The covariances of the three states across the way. */
  let asideTurn = 0;
  let asideVeer = 0;
  let turnVeer = 0;
  const slip = Typical.Slip / Math.pow(board.track || Typical.Track, 2);
  let wheels = (slip * Variance.Wheels) / Typical.Slip;
  const holonomic = board.holonomic;
  const learner = createLearner(pose);
  pose.alongVariance = pose.asideVariance = pose.headingVariance = board.blind ? 0 : Variance.Unknown;
  pose.veerVariance = board.blind ? slip : wheels + slip;
  pose.seenOdometer = pose.lead = pose.doubt = 0;

  const self: Filter = {
    fix: undefined,
    weigh: (x, y, heading, odometer, speed, turnRate) => {
      const own = pose;
      const fix = self.fix as Float64Array;
      const noise = own.positionNoise;
      const turnNoise = own.headingNoise + Variance.Timing * turnRate * turnRate;
      const driven = odometer - own.seenOdometer;
      // The last correction was reckoned up to its own time, and so went too far for a picture from before then.
      const early = correctedAt - odometer;
      if (early > 0) {
        heading -= lastVeer * early;
        x += wayY * lastTurn * early;
        y -= wayX * lastTurn * early;
      }
      const turned = heading - lastHeading;
      const faster = speed - lastSpeed;
      const sharper = turnRate - lastTurnRate;
      // Until the update, each of these is the variance of the fix's error: the estimate's and the camera's together.
      let alongSpread =
        own.alongVariance + driven * driven * Variance.Persistence * own.paceVariance + noise * Variance.Nudged;
      let asideSpread = own.asideVariance + noise * Variance.Nudged;
      let turnSpread = own.headingVariance + turnNoise / 1000;
      let cross = asideTurn;
      let withAside = asideVeer;
      let withTurn = turnVeer;
      if (driven > Way.Least) {
        wayX = x - lastX;
        wayY = y - lastY;
        let ahead = sqrt(wayX * wayX + wayY * wayY) || 1;
        wayX /= ahead;
        wayY /= ahead;
        ahead = holonomic ? driven * (wayX * Math.cos(heading) + wayY * Math.sin(heading)) : driven;
        // The heading bends half way along, and carries the position with it.
        const half = driven / 2;
        const mean = turnVeer + (ahead * wheels) / 2;
        const middle = turnSpread + (ahead * (turnVeer + mean)) / 2;
        const slipped = driven * driven * slip + (speed < Way.Slow || lastSpeed < Way.Slow ? Variance.Slow : 0);
        asideSpread += driven * (2 * cross + ahead * asideVeer + driven * (middle + slipped / 3));
        cross += driven * middle + half * (slipped + ahead * mean) + ahead * asideVeer;
        turnSpread += 2 * ahead * mean + slipped;
        withAside += driven * mean;
        withTurn += ahead * wheels;
      }
      if (turned * turned > 0.001) {
        turnSpread += Variance.Turning * Math.abs(turned);
        if (alongSpread > asideSpread) asideSpread += (alongSpread - asideSpread) * Math.min(1, turned * turned);
      }
      alongSpread += own.lagVariance * faster * faster;
      turnSpread += turnNoise + own.lagVariance * sharper * sharper;

      let along = (fix[Fix.X] - x) * wayX + (fix[Fix.Y] - y) * wayY;
      let aside = (fix[Fix.Y] - y) * wayX - (fix[Fix.X] - x) * wayY;
      let turn = fix[Fix.Heading] - heading;
      if (turn * turn > 9) turn = wrap(turn);
      const odds = (along * along) / alongSpread + (aside * aside) / asideSpread + (turn * turn) / turnSpread;
      if ((own.isJolted = !(odds < Odds.Jolt))) {
        if (!learner.explain(along, aside, turn, driven, turned)) {
          self.fix = undefined;
          return;
        }
        alongSpread = asideSpread = turnSpread = Variance.Unknown;
      } else {
        if (--learner.rest < 0) {
          const asideOdds = (aside * aside) / asideSpread;
          setTimeout(
            learner.learn,
            0,
            along,
            alongSpread,
            turn,
            turnSpread,
            asideOdds,
            driven,
            turned,
            faster,
            sharper,
          );
        }
        // Such a fix is rare if the estimate is right, so it is given more weight.
        if (odds > Odds.Odd) {
          alongSpread += (along * along) / 4;
          asideSpread += (aside * aside) / 8;
          turnSpread += (turn * turn) / 4;
        }
      }

      // From here the spreads of the two errors that go together are inverted, as a matrix.
      const determinant = asideSpread * turnSpread - cross * cross;
      const asideWeight = turnSpread / determinant;
      const turnWeight = asideSpread / determinant;
      const kept = noise / alongSpread;
      cross /= determinant;
      asideTurn = noise * turnNoise * cross;
      asideVeer = asideWeight * withAside - cross * withTurn;
      turnVeer = turnWeight * withTurn - cross * withAside;
      const veer = asideVeer * aside + turnVeer * turn;
      own.veer(veer, odometer);
      if (wheels > (slip * Typical.Wheels) / Typical.Slip)
        own.veerVariance = (wheels -= asideVeer * withAside + turnVeer * withTurn) + slip;
      asideVeer *= noise;
      turnVeer *= turnNoise;
      own.alongVariance = noise - noise * kept;
      own.asideVariance = noise - noise * noise * asideWeight;
      own.headingVariance = turnNoise - turnNoise * turnNoise * turnWeight;
      own.lead = along * kept + speed * own.doubt;
      along -= along * kept;
      lastHeading = heading + turn - turnNoise * (turnWeight * turn - cross * aside);
      aside -= noise * (asideWeight * aside - cross * turn);
      lastX = x + along * wayX - aside * wayY;
      lastY = y + along * wayY + aside * wayX;
      lastSpeed = speed;
      lastTurnRate = turnRate;
      own.correct(lastX - x, lastY - y, lastHeading - heading, lastX, lastY);
      // An odometer can also run back a little.
      const left = early > 0 && own.odometer >= correctedAt ? early / (own.odometer - odometer) : 0;
      lastVeer = left * lastVeer + veer;
      lastTurn = left * lastTurn + lastHeading - heading;
      correctedAt = own.odometer;
      own.isAtRest = own.odometer === own.seenOdometer && turned * turned < 1e-6;
      own.seenOdometer = odometer;
    },
  };
  return self;
}
