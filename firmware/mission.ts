import { createGates } from "../planner-core/gates.ts";
import { max, min } from "../planner-core/math.ts";
import { type Channel, type Dispatch, LEAST_MARGIN, Progress, topic } from "../planner-core/messages.ts";
import { speedLimits } from "../planner-core/route.ts";
import { headway, openSlots } from "../planner-core/slots.ts";
import { freeRun, timeAt } from "../planner-core/trajectory.ts";
import type { Board, Settings } from "./board.ts";
import { encode, fixedFloats } from "./cbor.ts";
import { createFollower, type Follower } from "./follower.ts";
import type { Link } from "./link.ts";
import type { Locator } from "./locator.ts";
import { publishHeader, publishPacket } from "./mqtt-packets.ts";
import { pace } from "./pacer.ts";
import { hearReports } from "./reports.ts";
import { planOnboard } from "./timing.ts";
import { createWatch } from "./watch.ts";

/** One dispatch, from planning to arrival. */
export interface Mission {
  follower: Follower;
  margin: number;
  /** Tells the neighbours of the robot's progress. */
  report(): void;
  /** Chooses whose progress to listen to. */
  watch(): void;
  /** Says everything again, for those who missed it. */
  repeat(): void;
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

/** `start` is the trajectories' time 0 on the robot's clock. `onReady` is called when it has planned and that has come. */
export function createMission(robot: Surroundings, dispatch: Dispatch, start: number, onReady: () => void): Mission {
  let gate = Infinity;
  let hold = 0;
  const link = robot.link;
  const progress = fixedFloats(Progress.Size);
  const maxSpeed = min(dispatch.maxSpeed, robot.board.maxSpeed);
  const accel = min(dispatch.maxAccel, robot.board.maxAccel);
  const margin = max(dispatch.margin, LEAST_MARGIN);
  const limits = speedLimits(dispatch.route, maxSpeed, accel);
  const follower = createFollower(robot.pose, {
    route: dispatch.route,
    limits,
    maxSpeed,
    accel,
    maxTurnRate: dispatch.maxTurnRate,
    margin,
    holonomic: robot.board.holonomic,
  });
  const gates = createGates(dispatch.zones, dispatch.neighbours.length);
  const ownHeadway = headway(maxSpeed, accel, max(0, dispatch.latency));
  const topicOf = (name: string, channel: Channel): string => topic(robot.settings.fleet, name, channel);
  const progressHeader = publishHeader(topicOf(robot.settings.id, "progress"), progress.write().length);
  let trajectory: Float64Array | undefined;
  let announcement = "";
  let closed = false;
  let stopPacing: (() => void) | undefined;
  progress.values[Progress.Mission] = dispatch.mission;

  const setGate = (limit: number): void => {
    gate = limit;
    follower.setLimit(gate < hold ? gate : hold);
  };

  const readGates = (): void => setGate(dispatch.neighbours.length ? gates.limits[gates.queue[0]] : Infinity);

  const report = (): void => {
    progress.values[Progress.Passed] = follower.arrived ? Infinity : follower.passed;
    link.send(progressHeader + progress.write());
  };

  const listenerFor = hearReports(gates, dispatch.mission, setGate);
  const watch = createWatch(
    gates,
    maxSpeed * (HORIZON + maxSpeed / (2 * accel)),
    (neighbour) => link.subscribe(topicOf(dispatch.neighbours[neighbour], "progress"), listenerFor(neighbour)),
    (neighbour) => link.unsubscribe(topicOf(dispatch.neighbours[neighbour], "progress")),
  );

  const setOff = (): void => {
    if (closed || !trajectory) return;
    stopPacing = pace(trajectory, accel, start, (s) => {
      hold = s;
      readGates();
    });
    onReady();
  };

  planOnboard(dispatch, openSlots(dispatch.zones, freeRun(dispatch.route, limits, accel), accel, ownHeadway), gates, {
    listen: (neighbour, listener) => link.subscribe(topicOf(dispatch.neighbours[neighbour], "trajectory"), listener),
    ignore: (neighbour) => link.unsubscribe(topicOf(dispatch.neighbours[neighbour], "trajectory")),
    settled: readGates,
    planned: (planned, first) => {
      const message = [dispatch.mission, ownHeadway, new Float32Array(planned), new Float32Array(first)];
      announcement = publishPacket(topicOf(robot.settings.id, "trajectory"), encode(message));
      link.send(announcement);
      trajectory = planned;
      setTimeout(setOff, max(0, start - getTime()) * 1000);
    },
  });

  return {
    follower,
    margin,
    report,
    watch: () => {
      if (trajectory) watch(follower.arrived ? -Infinity : follower.passed);
    },
    repeat: () => {
      if (!trajectory) return;
      if (!follower.arrived) {
        progress.values[Progress.Offset] = max(0, getTime() - start - timeAt(trajectory, max(0, follower.distance())));
      }
      link.send(announcement);
      report();
    },
    close: () => {
      closed = true;
      if (stopPacing) stopPacing();
      for (const name of link.topics())
        if (name.endsWith("/progress") || name.endsWith("/trajectory")) link.unsubscribe(name);
    },
  };
}
