import type { Gates } from "../planner-core/gates.ts";
import { Progress } from "../planner-core/messages.ts";
import { Knot, timeAt } from "../planner-core/trajectory.ts";
import { floatsHead, Tag } from "./cbor.ts";
import type { Follower } from "./follower.ts";
import type { Link } from "./link.ts";
import { publishHeader } from "./mqtt-packets.ts";
import { hearReports } from "./reports.ts";
import { createSubscriptions } from "./subscriptions.ts";

/**
 * The talk between a robot that has planned and its neighbours.
 * @internal
 */
export interface ProgressExchange {
  /** Tells of the robot's progress, unless it has only just done so. */
  report(): void;
  /** Chooses whose progress to listen to. */
  watch(): void;
  /** Brings the offset up to date, and says the progress again if it has been silent. */
  repeat(): void;
}

/** @internal */
export interface ProgressExchangeOptions {
  mission: number;
  /** A neighbour's topic for progress, or the robot's own. */
  topicOf(neighbour?: number): string;
  /** How far ahead of the robot a gate is worth listening for. */
  horizon: number;
  trajectory: Float32Array;
  /** The trajectory's time 0, on the robot's clock. */
  start: number;
}

const enum Reports {
  /** Seconds. Each report costs every listener about 10 ms, and more if it moves a gate. */
  LeastApart = 0.4,
  MostApart = 0.8,
}

export function createProgressExchange(
  link: Link,
  gates: Gates,
  follower: Follower,
  options: ProgressExchangeOptions,
): ProgressExchange {
  let reportedAt = 0;
  let isOdd = false;
  const values = new Float64Array(Progress.Size);
  const head = floatsHead(Tag.Float64Array, 8 * Progress.Size);
  const topicOf = options.topicOf;
  const header = publishHeader(topicOf(), head.length + 8 * Progress.Size) + head;
  const hear = hearReports(gates, options.mission, follower.setGate);
  const watch = createSubscriptions(
    gates,
    options.horizon,
    (neighbour) => link.subscribe(topicOf(neighbour), hear.bind(undefined, neighbour)),
    (neighbour) => link.unsubscribe(topicOf(neighbour)),
  );
  /** What is left of it, so that a long one is not searched from its start each time. */
  let trajectory = options.trajectory;
  const start = options.start;
  values[Progress.Mission] = options.mission;

  const send = (): void => {
    reportedAt = getTime();
    values[Progress.Passed] = follower.arrived ? Infinity : follower.passed;
    link.send(header + E.toString(values.buffer));
  };

  return {
    // In an event of its own, as the caller's is long enough.
    report: () => {
      const silence = getTime() - reportedAt;
      if (
        (silence > Reports.LeastApart && (follower.passed > values[Progress.Passed] || silence > Reports.MostApart)) ||
        follower.arrived
      )
        setTimeout(send, 0);
    },
    watch: () => watch(follower.arrived ? -Infinity : follower.passed),
    repeat: () => {
      // Every other time, as it is only for display.
      if ((isOdd = !isOdd) && !follower.arrived) {
        const s = follower.distance();
        let at = 0;
        while (trajectory[at + Knot.NextS] <= s) at += Knot.Size;
        if (at) trajectory = trajectory.subarray(at);
        const offset = getTime() - start - timeAt(trajectory, s);
        values[Progress.Offset] = offset > 0 ? offset : 0;
      }
      if (getTime() - reportedAt > Reports.MostApart) send();
    },
  };
}
