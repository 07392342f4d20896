import { createGates } from "../planner-core/gates.ts";
import { max, min } from "../planner-core/math.ts";
import { type Channel, type Dispatch, LEAST_MARGIN, MAX_PACKET_BYTES, topic } from "../planner-core/messages.ts";
import { speedLimits } from "../planner-core/route.ts";
import { headway, openSlots } from "../planner-core/slots.ts";
import { freeRun } from "../planner-core/trajectory.ts";
import type { Board } from "./board.ts";
import { encode } from "./cbor.ts";
import { createFollower, type Follower } from "./follower.ts";
import type { Link } from "./link.ts";
import type { Locator } from "./locator.ts";
import { publishPacket } from "./mqtt-packets.ts";
import { pace } from "./pacer.ts";
import { createProgressExchange, type ProgressExchange } from "./progress-exchange.ts";
import { planOnboard } from "./timing.ts";

/** One dispatch, from planning to arrival. Its parts are made as they are needed, as memory is short. */
export interface Mission {
  margin: number;
  /** Seconds in which it can brake from full speed. */
  braking: number;
  /** Set by whoever ends the mission. Its timers then do nothing. */
  closed: boolean;
  /** Once it has planned: the packet with its trajectory, and what drives it. */
  announcement?: string;
  follower?: Follower;
  reports?: ProgressExchange;
}

export interface RobotContext {
  board: Board;
  /** Both as in topics. */
  fleet: string;
  id: string;
  link: Link;
  pose: Locator;
  /** Called when the robot has planned and the mission's time 0 has come. */
  ready(): void;
}

const enum Seconds {
  /** At full speed, how long before a gate its neighbour is listened to. */
  Horizon = 1.7,
  /** Until the first repeat of its trajectory. A whole chain of robots may be waiting for it. */
  Echo = 0.2,
}

/** `start` is the trajectories' time 0 on the robot's clock. */
export function createMission(robot: RobotContext, dispatch: Dispatch, start: number): Mission {
  const maxSpeed = min(dispatch.maxSpeed, robot.board.maxSpeed);
  const accel = min(dispatch.maxAccel, robot.board.maxAccel);
  const mission: Mission = { margin: max(dispatch.margin, LEAST_MARGIN), braking: maxSpeed / accel, closed: false };
  const ownHeadway = headway(maxSpeed, accel, max(0, dispatch.latency));
  const limits = speedLimits(dispatch.route, maxSpeed, accel);
  const gates = createGates(dispatch.zones, dispatch.neighbours.length);

  /** Without a neighbour, the robot's own. */
  const topicOf = (channel: Channel, neighbour?: number): string =>
    topic(robot.fleet, neighbour === undefined ? robot.id : dispatch.neighbours[neighbour], channel);

  const later = (seconds: number, step: () => void): void => {
    setTimeout(() => mission.closed || step(), max(0, seconds) * 1000);
  };

  const prepare = (trajectory: Float32Array): void => {
    const follower = createFollower(robot.pose, {
      route: dispatch.route,
      x: dispatch.x,
      y: dispatch.y,
      limits,
      maxSpeed,
      accel,
      maxTurnRate: dispatch.maxTurnRate,
      margin: mission.margin,
      holonomic: robot.board.holonomic,
      steering: robot.board.steering,
    });
    follower.setGate(gates.nearest());
    mission.follower = follower;
    mission.reports = createProgressExchange(robot.link, gates, follower, {
      mission: dispatch.mission,
      topic: topicOf("progress"),
      topicOf: (neighbour) => topicOf("progress", neighbour),
      horizon: maxSpeed * (Seconds.Horizon + maxSpeed / (2 * accel)),
      trajectory,
      start,
    });
    later(start - getTime(), () => {
      pace(trajectory, accel, start, later, follower.setHold);
      robot.ready();
    });
  };

  planOnboard(dispatch, openSlots(dispatch.zones, freeRun(dispatch.route, limits, accel), accel, ownHeadway), gates, {
    link: robot.link,
    topicOf: (neighbour) => topicOf("trajectory", neighbour),
    later,
    settled: () => mission.follower && mission.follower.setGate(gates.nearest()),
    planned: (message) => {
      const packet = publishPacket(topicOf("trajectory"), encode(message));
      // Its neighbours would skip it, and wait for ever.
      if (packet.length > MAX_PACKET_BYTES) throw new Error("its trajectory is too long to send");
      mission.announcement = packet;
      robot.link.send(packet);
      later(Seconds.Echo, () => robot.link.send(packet));
    },
    finished: prepare,
  });
  return mission;
}
