import { wrap } from "../../../planner-core/math.ts";
import type { Clock } from "../../base/clock.ts";
import type { Random } from "../../base/random.ts";
import type { Bus } from "../../robots/bus.ts";
import { encodeFewFloats, topicOf } from "../../robots/wire.ts";
import type { Body } from "./body.ts";

/** Seconds between the pictures that robots are told of, and the span of how late their fixes are sent. */
export const FRAME = 0.33;
const LATENESS = [0.05, 0.15] as const;
/** Standard deviations: metres along each axis, and radians. */
const POSITION_NOISE = 0.003;
const HEADING_NOISE = 0.02;

/** An overhead tracker. It has a connection of its own, and goes on when the station does not. */
export class Camera {
  /** The bodies that it does not see. */
  readonly hidden = new Set<Body>();
  isOff = false;
  private readonly topics: string[];

  constructor(
    private readonly bodies: readonly Body[],
    fleet: string,
    private readonly bus: Bus,
    private readonly clock: Clock,
    private readonly random: Random,
  ) {
    this.topics = bodies.map((body) => topicOf(fleet, body.robot.id, "fix"));
  }

  /** Takes a picture of the bodies as they are at `time`. */
  capture(time: number): void {
    const { random, clock } = this;
    const poses = this.bodies.map(({ x, y, heading }) => [
      x + random.normal(POSITION_NOISE),
      y + random.normal(POSITION_NOISE),
      wrap(heading + random.normal(HEADING_NOISE)),
    ]);
    clock.at(time + random.between(...LATENESS), () => {
      poses.forEach((pose, robot) => {
        if (this.isOff || this.hidden.has(this.bodies[robot])) return;
        const sent = clock.now();
        this.bus.publish(this.topics[robot], encodeFewFloats([sent, sent - time, ...pose]));
      });
    });
  }
}
