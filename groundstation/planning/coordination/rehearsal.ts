import { applyDelays } from "../../../planner-core/delays.ts";
import { speedLimits } from "../../../planner-core/route.ts";
import { blockHold, blockZone, headway, openSlots, searchSlots } from "../../../planner-core/slots.ts";
import { freeRun, Knot } from "../../../planner-core/trajectory.ts";
import { Zone as Field, Order } from "../../../planner-core/zones.ts";
import type { Hold, Segment, Zone } from "../../model/plan/plan.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { packRoute, type Share, shareOut } from "./packing.ts";

const NO_DELAYS = new Float64Array(0);

export function freeRunOf(segments: readonly Segment[], { maxSpeed, maxAccel }: Robot): Float64Array {
  const route = packRoute(segments);
  return freeRun(route, speedLimits(route, maxSpeed, maxAccel), maxAccel);
}

export const arrival = (trajectory: Float64Array): number => trajectory[trajectory.length - Knot.Size + Knot.T];

/** What the robots will do onboard, done on the station with the same functions: Chwa et al., Algorithm 1. */
export class Rehearsal {
  private readonly free: Float64Array[];
  private readonly headways: number[];

  constructor(
    private readonly robots: readonly Robot[],
    routes: readonly Segment[][],
  ) {
    this.free = robots.map((robot, index) => freeRunOf(routes[index], robot));
    this.headways = robots.map((robot) => headway(robot.maxSpeed, robot.maxAccel, robot.latency));
  }

  /** Each robot's trajectory with nobody else about. */
  freeRuns(): readonly Float64Array[] {
    return this.free;
  }

  /** Each robot's trajectory. `order` lists the robots from the highest priority down. */
  run(order: readonly number[], zones: readonly Zone[], holds: readonly Hold[]): Float64Array[] {
    const shares = shareOut(this.robots.length, zones, holds);
    const trajectories = new Array<Float64Array>(order.length);
    for (const robot of order) trajectories[robot] = this.time(robot, shares[robot], trajectories).trajectory;
    return trajectories;
  }

  /** One robot's trajectory and its delays, given the `trajectories` of those with a higher priority. */
  time(
    robot: number,
    share: Share,
    trajectories: readonly Float64Array[],
  ): { trajectory: Float64Array; delays: Float64Array } {
    const { maxAccel } = this.robots[robot];
    const slots = openSlots(share.zones, this.free[robot], maxAccel, this.headways[robot]);
    for (let zone = 0; zone < slots.late.length; zone++) {
      const passing = share.zones[zone * Field.Size + Field.Order];
      const neighbour = share.neighbours[share.zones[zone * Field.Size + Field.Neighbour]];
      if (passing === Order.Hold) blockHold(slots, zone);
      else if (passing !== Order.Mine && trajectories[neighbour]) {
        blockZone(slots, zone, trajectories[neighbour], this.headways[neighbour]);
      }
    }
    if (!slots.late.some((offset) => offset > 0)) return { trajectory: slots.free, delays: NO_DELAYS };
    const delays = searchSlots(slots);
    return { trajectory: applyDelays(slots.free, maxAccel, delays), delays };
  }
}
