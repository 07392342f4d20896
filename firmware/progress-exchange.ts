import type { Gates } from "../planner-core/gates.ts";
import { Progress } from "../planner-core/messages.ts";
import { timeAt } from "../planner-core/trajectory.ts";
import { fixedFloats } from "./cbor.ts";
import type { Follower } from "./follower.ts";
import type { Link } from "./link.ts";
import { publishHeader } from "./mqtt-packets.ts";
import { hearReports } from "./reports.ts";
import { createSubscriptions } from "./subscriptions.ts";

/** The talk between a robot that has planned and its neighbours. */
export interface ProgressExchange {
  /** Tells of the robot's progress, unless it has only just done so. */
  report(): void;
  /** Chooses whose progress to listen to. */
  watch(): void;
  /** Brings the offset up to date, and says the progress again if it has been silent. */
  repeat(): void;
}

export interface ProgressExchangeOptions {
  mission: number;
  /** The robot's own topic for progress, and a neighbour's. */
  topic: string;
  topicOf(neighbour: number): string;
  /** How far ahead of the robot a gate is worth listening for. */
  horizon: number;
  trajectory: Float32Array;
  /** The trajectory's time 0, on the robot's clock. */
  start: number;
}

const enum Reports {
  /** Seconds. Each report costs every listener about 10 ms, and more if it moves a gate. */
  LeastApart = 0.4,
}

export function createProgressExchange(
  link: Link,
  gates: Gates,
  follower: Follower,
  options: ProgressExchangeOptions,
): ProgressExchange {
  let reportedAt = 0;
  let isOdd = false;
  const format = fixedFloats(Progress.Size);
  const values = format.values;
  const header = publishHeader(options.topic, format.write().length);
  const watch = createSubscriptions(
    gates,
    options.horizon,
    (neighbour) => link.subscribe(options.topicOf(neighbour), listenerFor(neighbour)),
    (neighbour) => link.unsubscribe(options.topicOf(neighbour)),
  );
  const listenerFor = hearReports(gates, options.mission, format.read, follower.setGate);
  values[Progress.Mission] = options.mission;

  const send = (): void => {
    reportedAt = getTime();
    values[Progress.Passed] = follower.arrived ? Infinity : follower.passed;
    link.send(header + format.write());
  };

  return {
    report: () => {
      const silence = getTime() - reportedAt;
      if (
        (silence > Reports.LeastApart &&
          (silence > 2 * Reports.LeastApart || follower.passed > values[Progress.Passed])) ||
        follower.arrived
      )
        send();
    },
    watch: () => watch(follower.arrived ? -Infinity : follower.passed),
    repeat: () => {
      // Every other time, as it is only for display.
      if ((isOdd = !isOdd) && !follower.arrived) {
        const offset = getTime() - options.start - timeAt(options.trajectory, follower.distance());
        values[Progress.Offset] = offset > 0 ? offset : 0;
      }
      if (getTime() - reportedAt > 2 * Reports.LeastApart) send();
    },
  };
}
