import { createGates, type Gates } from "../planner-core/gates.ts";
import { max, min } from "../planner-core/math.ts";
import { type Channel, type Dispatch, LEAST_MARGIN, topic } from "../planner-core/messages.ts";
import type { Board } from "./board.ts";
import { createFollower, type Follower } from "./follower.ts";
import type { Link } from "./link.ts";
import type { Locator } from "./locator.ts";
import { pace } from "./pacer.ts";
import { createProgressExchange, type ProgressExchange, type ProgressExchangeOptions } from "./progress-exchange.ts";
import { hearDecisions, type Planning, planOnboard, settleWithHigher } from "./timing.ts";
import { announcer, knotsIn } from "./trajectories.ts";

/**
 * One dispatch, from planning to arrival. Its parts are made as they are needed, as memory is short.
 * @internal
 */
export interface Mission {
  /** Seconds in which it can brake from full speed. */
  braking: number;
  /** Set by whoever ends the mission. Its timers then do nothing. */
  closed: boolean;
  /** Once it has planned: what publishes its trajectory, and what drives it. */
  announce?(): void;
  follower?: Follower;
  reports?: ProgressExchange;
}

/** @internal */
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

// What lasts as long as the mission is made out here, or it would keep the dispatch in memory.

/** Without a neighbour, the topic is the robot's own. */
function topicsOf(robot: RobotContext, neighbours: string[]): (channel: Channel, neighbour?: number) => string {
  const fleet = robot.fleet;
  const id = robot.id;
  return (channel, neighbour) => topic(fleet, neighbour === undefined ? id : neighbours[neighbour], channel);
}

function timerOf(mission: Mission): Planning["later"] {
  return (seconds, step) => void setTimeout(() => mission.closed || step(), max(0, seconds) * 1000);
}

/** The last step before driving. It comes in an event of its own, when the dispatch's memory is free again. */
function setOff(
  robot: RobotContext,
  mission: Mission,
  gates: Gates,
  options: ProgressExchangeOptions,
  accel: number,
): void {
  "seldom";
  const follower = mission.follower as Follower;
  mission.reports = createProgressExchange(robot.link, gates, follower, options);
  pace(options.trajectory, accel, options.start, timerOf(mission), follower.setHold, robot.ready);
}

/** `start` is the trajectories' time 0 on the robot's clock. */
export function createMission(robot: RobotContext, dispatch: Dispatch, start: number): Mission {
  const maxSpeed = (dispatch.maxSpeed = min(dispatch.maxSpeed, robot.board.maxSpeed));
  const accel = (dispatch.maxAccel = min(dispatch.maxAccel, robot.board.maxAccel));
  const mission: Mission = { braking: maxSpeed / accel, closed: false };
  const link = robot.link;
  const gates = createGates(dispatch.zones, dispatch.neighbours.length);
  const topicOf = topicsOf(robot, dispatch.neighbours);
  const later = timerOf(mission);

  const prepare = (message: Float32Array, limits: Float64Array): void => {
    "seldom";
    settleWithHigher(dispatch, gates, message);
    const follower = (mission.follower = createFollower(robot.pose, {
      route: dispatch.route,
      x: dispatch.x,
      y: dispatch.y,
      limits,
      maxSpeed,
      accel,
      maxTurnRate: dispatch.maxTurnRate,
      margin: max(dispatch.margin, LEAST_MARGIN),
      holonomic: robot.board.holonomic,
      steering: robot.board.steering,
    }));
    follower.setGate(gates.nearest());
    const options: ProgressExchangeOptions = {
      mission: dispatch.mission,
      topicOf: topicOf.bind(undefined, "progress"),
      horizon: maxSpeed * (Seconds.Horizon + maxSpeed / (2 * accel)),
      trajectory: knotsIn(message),
      start,
    };
    later(0, setOff.bind(undefined, robot, mission, gates, options, accel));
  };

  planOnboard(dispatch, gates, {
    link,
    topicOf: topicOf.bind(undefined, "trajectory"),
    later,
    hearLower: hearDecisions(dispatch, gates, link, later, mission),
    planned: (message, limits) =>
      later(0, () => {
        "seldom";
        const announce = (mission.announce = announcer(link, topicOf("trajectory"), message));
        announce();
        later(Seconds.Echo, announce);
        // The message leaves only when this callback returns, and robots below are waiting for it.
        later(0, () => prepare(message, limits));
      }),
  });
  return mission;
}
