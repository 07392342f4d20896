import type { Pose } from "../../../base/geometry/point.ts";
import type { Frame } from "../../views/picture.ts";

/** Milliseconds. Positions come a few times a second, or once a second from a robot without a tracker. */
const LONGEST = 1100;
/** Seconds. A step in time that is longer than this, or backwards, is a jump. */
const JUMP = 1.5;

interface Glide extends Pose {
  from: Pose;
  to: Pose;
  since: number;
  lasts: number;
}

/** Moves each robot smoothly to its newest position, in about the time until the next one comes. */
export class Glides {
  private readonly glides = new Map<string, Glide>();
  private time = NaN;

  /** `isExact` is for frames that come for every picture anyway. */
  take({ robots, time }: Frame, now: number, isExact: boolean): void {
    const isJump = isExact || !(time >= this.time && time < this.time + JUMP);
    this.time = time;
    for (const { id, position: to } of robots) {
      const glide = this.glides.get(id);
      if (!to) this.glides.delete(id);
      else if (!glide || isJump) this.glides.set(id, { ...to, from: to, to, since: now, lasts: 0 });
      else if (to.x !== glide.to.x || to.y !== glide.to.y || to.heading !== glide.to.heading) {
        const apart = Math.min(LONGEST, now - glide.since);
        const from = { x: glide.x, y: glide.y, heading: glide.heading };
        Object.assign(glide, {
          from,
          to,
          since: now,
          lasts: glide.lasts ? 0.7 * glide.lasts + 0.36 * apart : apart / 2,
        });
      }
    }
  }

  /** Tells whether any is still on its way. */
  advance(now: number): boolean {
    let isMoving = false;
    for (const glide of this.glides.values()) {
      const { from, to } = glide;
      const share = now < glide.since + glide.lasts ? Math.max(0, now - glide.since) / glide.lasts : 1;
      const turn = to.heading - from.heading;
      glide.x = from.x + (to.x - from.x) * share;
      glide.y = from.y + (to.y - from.y) * share;
      glide.heading = from.heading + (turn - 2 * Math.PI * Math.round(turn / (2 * Math.PI))) * share;
      isMoving ||= share < 1;
    }
    return isMoving;
  }

  poseOf(id: string): Pose | undefined {
    return this.glides.get(id);
  }
}
