import { wrap } from "../../planner-core/math.ts";
import type { Pose } from "../base/geometry/point.ts";
import type { WornMarker } from "../robots/fleet/camera.ts";
import type { Unseen } from "./locate.ts";

/** Metres and radians that noise may add. */
const SLACK = { metres: 0.03, radians: 0.3 };
/** A calibration pulse is faster than a robot ever drives, so these are the least that count. */
const FAST = { speed: 1.5, turnRate: 12 };
/** A marker that has jumped is believed after so many frames in its new place. */
const WITNESSES = 4;
/** Seconds. After a longer gap a marker may be anywhere, and needs the same frames. */
const LONGEST_GAP = 2;
/** Seconds. No more than so much driving is believed of one frame. */
const LONGEST_STEP = 0.3;

type Sighting = Pose & { time: number };

/** Holds back a robot's pose while it is not one that the robot could have driven to. */
export class JumpGuard {
  private believed: Sighting | undefined;
  private doubted: { last: Sighting; count: number } | undefined;

  constructor(private readonly worn: WornMarker) {}

  /** Undefined for a pose that it believes. */
  doubt(pose: Pose, time: number): Unseen | undefined {
    const { believed, doubted } = this;
    const now = { ...pose, time };
    const staysPut = doubted !== undefined && this.couldDrive(doubted.last, now);
    if (believed && (staysPut || !this.couldDrive(believed, now))) {
      this.doubted = { last: now, count: staysPut ? doubted.count + 1 : 1 };
      if (this.doubted.count < WITNESSES) return this.describe(believed, now);
    }
    this.believed = now;
    this.doubted = undefined;
    return undefined;
  }

  private describe(from: Sighting, to: Sighting): Unseen {
    const { robot: id, marker } = this.worn;
    if (to.time - from.time > LONGEST_STEP)
      return { id, cause: `its marker, ${marker}, has just come into view`, isCommon: true };
    return { id, cause: `its marker, ${marker}, jumped further than it can drive or turn, and must be seen to stay` };
  }

  private couldDrive(from: Sighting, to: Sighting): boolean {
    const seconds = Math.min(to.time - from.time, LONGEST_STEP);
    const { maxSpeed, maxTurnRate } = this.worn;
    return (
      to.time - from.time < LONGEST_GAP &&
      Math.hypot(to.x - from.x, to.y - from.y) <= SLACK.metres + Math.max(FAST.speed, 1.5 * maxSpeed) * seconds &&
      Math.abs(wrap(to.heading - from.heading)) <= SLACK.radians + Math.max(FAST.turnRate, 1.5 * maxTurnRate) * seconds
    );
  }
}
