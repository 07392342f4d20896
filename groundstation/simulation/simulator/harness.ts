import type { Clock } from "../../base/clock.ts";
import type { TcpEvents, TcpSocket } from "../../robots/espruino/host.ts";
import { topicName } from "../../robots/wire.ts";
import { type Body, MOTOR_LAG, steeringOf, trackOf } from "./body.ts";
import type { Harness } from "./runtimes.ts";

/** Seconds. Motors with this lag cannot be steered to full speed, or back to rest, any sooner. */
const QUICKEST_START = 2.5 * MOTOR_LAG;

export interface Wiring {
  fleet: string;
  clock: Clock;
  uptime: number;
  /** The body's top speed as its board file states it, which may be less than the scenario says. */
  maxSpeed: number;
  connect(events: TcpEvents): TcpSocket;
  crash(reason: string): void;
}

/** Joins a program that was built with boards/simulator.ts to its body. */
export function harnessFor(body: Body, { fleet, clock, uptime, maxSpeed, connect, crash }: Wiring): Harness {
  const { id, drive, maxAccel } = body.robot;
  return {
    files: (host, port) => ({
      "giveway.json": JSON.stringify({ version: 1, fleet: topicName(fleet), id: topicName(id), host, port }),
      "body.json": JSON.stringify({
        holonomic: drive === "holonomic",
        steering: steeringOf(body.robot),
        track: trackOf(body.robot),
        motorLag: MOTOR_LAG,
        maxSpeed,
        maxAccel: Math.min(maxAccel, maxSpeed / QUICKEST_START),
      }),
    }),
    print: (line) => {
      const [word, ...rest] = line.split(" ");
      const [forward, sideways, turn] = rest.map(Number);
      if (word === "drive" && Number.isFinite(forward + sideways + turn)) {
        body.command(clock.now(), forward, sideways, turn);
      } else if (/^(drive|Uncaught|Giveway stopped)/.test(line)) crash(line);
    },
    connect,
    crash,
    uptime,
  };
}
