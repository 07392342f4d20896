import { createGates } from "../planner-core/gates.ts";
import { max, min } from "../planner-core/math.ts";
import { type Channel, type Dispatch, LEAST_MARGIN, Progress, topic } from "../planner-core/messages.ts";
import { speedLimits } from "../planner-core/route.ts";
import { headway, openSlots } from "../planner-core/slots.ts";
import { freeRun, timeAt } from "../planner-core/trajectory.ts";
import type { Board, Settings } from "./board.ts";
import { encode, fixedFloats } from "./cbor.ts";
import { createFollower } from "./follower.ts";
import type { Link, Listener } from "./link.ts";
import { type Locator, TICK } from "./locator.ts";
import { createPacer } from "./pacer.ts";
import { planOnboard } from "./timing.ts";
import { createWatch } from "./watch.ts";

/** One dispatch, from planning to arrival. */
export interface Mission {
  /** Whether the robot is within its margin of its route, after driving `driven`. */
  locate(driven: number): boolean;
  /** One control tick. Tells whether the robot has arrived. */
  drive(now: number): boolean;
  /** Tells the neighbours of new progress, and chooses whose to listen to. */
  talk(): void;
  /** Says everything again, for those who missed it. */
  repeat(): void;
  /** Seconds behind the trajectory. */
  offset(now: number): number;
  close(): void;
}

export interface Surroundings {
  board: Board;
  settings: Settings;
  link: Link;
  pose: Locator;
}

/** Seconds at full speed before a gate from which its neighbour is listened to. */
const HORIZON = 1.5;

const progressFormat = fixedFloats(Progress.Size);

/** `start` is the trajectories' time 0 on the robot's clock. Only after `onPlanned` may the mission be driven. */
export function createMission(robot: Surroundings, dispatch: Dispatch, start: number, onPlanned: () => void): Mission {
  const link = robot.link;
  const id = dispatch.mission;
  const maxSpeed = min(dispatch.maxSpeed, robot.board.maxSpeed);
  const accel = min(dispatch.maxAccel, robot.board.maxAccel);
  const ownHeadway = headway(maxSpeed, accel, max(0, dispatch.latency));
  const limits = speedLimits(dispatch.route, maxSpeed, accel);
  const gates = createGates(dispatch.zones, dispatch.neighbours.length);
  const follower = createFollower(robot.pose, {
    route: dispatch.route,
    limits,
    maxSpeed,
    accel,
    maxTurnRate: dispatch.maxTurnRate,
    margin: max(dispatch.margin, LEAST_MARGIN),
    holonomic: robot.board.holonomic,
  });
  const progressTopic = topic(robot.settings.fleet, robot.settings.id, "progress");
  let trajectory: Float64Array | undefined;
  let pacer: ((t: number) => number) | undefined;
  let announcement = "";
  let gate = 0;
  let arrived = false;
  let reported = 0;

  const listen = (neighbour: number, channel: Channel, listener: Listener): void =>
    link.subscribe(topic(robot.settings.fleet, dispatch.neighbours[neighbour], channel), listener);
  const ignore = (neighbour: number, channel: Channel): void =>
    link.unsubscribe(topic(robot.settings.fleet, dispatch.neighbours[neighbour], channel));

  const announce = (): void => link.publish(topic(robot.settings.fleet, robot.settings.id, "trajectory"), announcement);

  const report = (): void => {
    reported = arrived ? Infinity : follower.passed;
    link.publish(progressTopic, progressFormat.write([id, reported]));
  };

  const watch = createWatch(
    gates,
    maxSpeed * HORIZON + (maxSpeed * maxSpeed) / (2 * accel),
    (neighbour) =>
      listen(neighbour, "progress", (payload) => {
        const progress = progressFormat.read(payload);
        if (progress && progress[Progress.Mission] === id) gates.report(neighbour, progress[Progress.Passed]);
      }),
    (neighbour) => ignore(neighbour, "progress"),
  );

  planOnboard(
    dispatch,
    openSlots(dispatch.zones, freeRun(dispatch.route, limits, accel), accel, ownHeadway),
    gates,
    {
      listen: (neighbour, listener) => listen(neighbour, "trajectory", listener),
      ignore: (neighbour) => ignore(neighbour, "trajectory"),
    },
    (planned, first) => {
      announcement = encode([id, ownHeadway, new Float32Array(planned), new Float32Array(first)]);
      announce();
      trajectory = planned;
      pacer = createPacer(planned, accel);
      onPlanned();
    },
  );

  return {
    locate: (driven) => {
      gate = gates.queue.length ? gates.limits[gates.queue[0]] : Infinity;
      return follower.locate(driven, gate);
    },
    drive: (now) => {
      if (pacer && now >= start) arrived = follower.drive(min(gate, pacer(now + TICK - start)));
      return arrived;
    },
    talk: () => {
      if ((arrived ? Infinity : follower.passed) > reported) report();
      if (pacer) watch(arrived ? -Infinity : follower.s);
    },
    repeat: () => {
      if (!pacer) return;
      announce();
      report();
    },
    offset: (now) => (trajectory && !arrived ? max(0, now - start - timeAt(trajectory, max(0, follower.s))) : 0),
    close: () => link.unsubscribeAll((name) => name.endsWith("/progress") || name.endsWith("/trajectory")),
  };
}
