import { wrap } from "../../../planner-core/math.ts";
import type { Position } from "../../../planner-core/messages.ts";
import type { Clock } from "../../base/clock.ts";
import type { Random } from "../../base/random.ts";
import type { Bus } from "../../robots/bus.ts";
import { topicOf } from "../../robots/wire.ts";
import type { Body } from "./body.ts";
import type { Faults } from "./faults.ts";

/** Seconds between pictures, and the span of how late they are sent. */
export const FRAME = 1 / 15;
const LATENESS = [0.05, 0.15] as const;
/** Standard deviations: metres along each axis, and radians. The fault `noise` has this many radians to the metre. */
const [POSITION_NOISE, HEADING_NOISE, RADIANS_A_METRE] = [0.003, 0.02, 4];

type Pose = Pick<Position, "x" | "y" | "heading">;

const rounded = (value: number): number => Math.round(value * 1e5) / 1e5;

/** An overhead tracker. It publishes JSON on a connection of its own, and goes on when the station does not. */
export class Camera {
  /** The bodies that it does not see. */
  readonly hidden = new Set<Body>();
  isOff = false;
  private readonly topics: string[];
  private lastSent = 0;

  constructor(
    private readonly bodies: readonly Body[],
    fleet: string,
    private readonly bus: Bus,
    private readonly clock: Clock,
    private readonly random: Random,
    private readonly faults: Pick<Faults, "noise" | "misread"> = {},
  ) {
    this.topics = bodies.map((body) => topicOf(fleet, body.robot.id, "position"));
  }

  /** Takes a picture of the bodies as they are at `time`. */
  capture(time: number): void {
    const { random, clock } = this;
    const { noise, misread } = this.faults;
    const poses = this.bodies.map(({ x, y, heading }) => ({
      x: x + random.normal(noise || POSITION_NOISE),
      y: y + random.normal(noise || POSITION_NOISE),
      heading: heading + random.normal(noise ? RADIANS_A_METRE * noise : HEADING_NOISE),
    }));
    if (misread && random.next() < misread) this.misread(poses);
    // Pictures are worked through in turn.
    this.lastSent = Math.max(this.lastSent, time + random.between(...LATENESS));
    clock.at(this.lastSent, () => {
      const age = rounded(clock.now() - time);
      poses.forEach(({ x, y, heading }, robot) => {
        if (this.isOff || this.hidden.has(this.bodies[robot])) return;
        const position: Position = {
          x: rounded(x),
          y: rounded(y),
          heading: rounded(wrap(heading)),
          time: rounded(time),
          age,
        };
        this.bus.publish(this.topics[robot], Buffer.from(JSON.stringify(position)));
      });
    });
  }

  private misread(poses: Pose[]): void {
    const { random } = this;
    const one = Math.floor(random.next() * poses.length);
    if (poses.length === 1 || random.next() < 0.5) poses[one].heading += Math.PI;
    else {
      const other = (one + 1 + Math.floor(random.next() * (poses.length - 1))) % poses.length;
      [poses[one], poses[other]] = [poses[other], poses[one]];
    }
  }
}
