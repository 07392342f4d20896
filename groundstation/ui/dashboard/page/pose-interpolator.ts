import type { Pose } from "../../../base/geometry/point.ts";
import type { Frame } from "../../views/picture.ts";

/** Milliseconds. Positions come a few times a second, or once a second from a robot without a tracker. */
const LONGEST = 1100;
/** Seconds. A step in time that is longer than this, or backwards, is a jump. */
const JUMP = 1.5;

interface Interpolation extends Pose {
  from: Pose;
  to: Pose;
  since: number;
  lasts: number;
}

/** Moves each robot smoothly to its newest position, in about the time until the next one comes. */
export class PoseInterpolator {
  private readonly poses = new Map<string, Interpolation>();
  private time = NaN;

  /** `isExact` is for frames that come for every picture anyway. */
  take({ robots, time }: Frame, now: number, isExact: boolean): void {
    const isJump = isExact || !(time >= this.time && time < this.time + JUMP);
    this.time = time;
    for (const { id, position: to } of robots) {
      const interpolation = this.poses.get(id);
      if (!to) this.poses.delete(id);
      else if (!interpolation || isJump) this.poses.set(id, { ...to, from: to, to, since: now, lasts: 0 });
      else if (to.x !== interpolation.to.x || to.y !== interpolation.to.y || to.heading !== interpolation.to.heading) {
        const apart = Math.min(LONGEST, now - interpolation.since);
        const from = { x: interpolation.x, y: interpolation.y, heading: interpolation.heading };
        Object.assign(interpolation, {
          from,
          to,
          since: now,
          lasts: interpolation.lasts ? 0.7 * interpolation.lasts + 0.36 * apart : apart / 2,
        });
      }
    }
  }

  /** Tells whether any is still on its way. */
  advance(now: number): boolean {
    let isMoving = false;
    for (const interpolation of this.poses.values()) {
      const { from, to } = interpolation;
      const share =
        now < interpolation.since + interpolation.lasts
          ? Math.max(0, now - interpolation.since) / interpolation.lasts
          : 1;
      const turn = to.heading - from.heading;
      interpolation.x = from.x + (to.x - from.x) * share;
      interpolation.y = from.y + (to.y - from.y) * share;
      interpolation.heading = from.heading + (turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI))) * share;
      isMoving ||= share < 1;
    }
    return isMoving;
  }

  poseOf(id: string): Pose | undefined {
    return this.poses.get(id);
  }
}
