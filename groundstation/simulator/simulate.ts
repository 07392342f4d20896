import { randomUUID } from "node:crypto";
import type { Channel } from "../../planner-core/messages.ts";
import { buildForBoard } from "../build/boards.ts";
import type { CheckedPlan } from "../plan/plan-mission.ts";
import { arrivalTimes } from "../plan/summary.ts";
import { Random } from "../random.ts";
import { Station } from "../station/station.ts";
import { fleetTopicOf, topicOf } from "../station/wire.ts";
import { Camera } from "./camera.ts";
import { RealClock, VirtualClock } from "./clocks.ts";
import {
  busThroughCourier,
  createCourier,
  type Faults,
  lagged,
  NO_FAULTS,
  scheduleStalls,
  throughCourier,
} from "./faults.ts";
import { harnessFor } from "./harness.ts";
import { type Direction, liveNetwork, tapped } from "./network.ts";
import { interpreterRuntime, sandboxRuntime } from "./runtimes.ts";
import { type Outcome, Umpire } from "./umpire.ts";
import { VirtualNetwork } from "./virtual-network.ts";
import { type Tracer, World } from "./world.ts";

export interface SimulationOptions {
  /** A virtual clock; real time over TCP; or that with a real interpreter for each robot. */
  mode?: "virtual" | "live" | "espruino";
  /** For the two live modes. Without it a broker is embedded. */
  broker?: string;
  seed?: number;
  faults?: Faults;
  tracer?: Tracer;
  /** By id: top speeds that the robots know of and the station does not. */
  trueSpeeds?: Record<string, number>;
  /** The station disconnects as soon as it has sent the first dispatch. */
  stationLeaves?: boolean;
  /** Called for each of the camera's pictures, with the mission's time. */
  onProgress?(outcome: Outcome, time: number): void;
  /** Sees the bytes on each robot's connection, at the robot's end. */
  onTraffic?(id: string, direction: Direction, bytes: Uint8Array, time: number): void;
  signal?: AbortSignal;
}

let firmware: Promise<string> | undefined;

/** Drives a plan: a station, a camera and one firmware for each robot, all talking through a broker. */
export async function simulate(checked: CheckedPlan, options: SimulationOptions = {}): Promise<Outcome> {
  const { mode = "virtual", faults = NO_FAULTS } = options;
  const { scenario, plan } = checked;
  firmware ??= buildForBoard("simulator");
  const bundle = await firmware;
  const random = new Random(options.seed ?? 1);
  // A name of its own keeps a simulation apart from real robots, and from other runs, on a shared broker.
  const fleet = mode === "virtual" ? "sim" : `sim-${randomUUID().slice(0, 8)}`;
  const clock = mode === "virtual" ? new VirtualClock() : new RealClock();
  const network = mode === "virtual" ? new VirtualNetwork(clock, random.fork()) : await liveNetwork(options.broker);
  const cleanUps = [() => network.close()];
  const topics = (channel: Channel): string[] => scenario.robots.map(({ id }) => topicOf(fleet, id, channel));
  try {
    const observer = await network.connectBus();
    cleanUps.push(async () => {
      const retained = [
        ...topics("trajectory"),
        ...topics("progress"),
        ...topics("status"),
        fleetTopicOf(fleet, "control"),
      ];
      // The robots' last wills come first, or they would be left behind.
      if (options.broker) await new Promise((resume) => setTimeout(resume, 200));
      for (const topic of retained) observer.publish(topic, new Uint8Array(), true);
      await observer.close();
    });
    const stationBus = await network.connectBus();
    cleanUps.push(() => stationBus.close());

    const world = new World(scenario, random.fork(), options.tracer);
    const camera = new Camera(world.bodies, fleet, observer, clock, random.fork());
    const umpire = new Umpire(checked, world, fleet, observer, faults);

    const stalls = random.fork();
    const station: Station = new Station({
      bus: busThroughCourier(stationBus, createCourier(faults, clock, random.fork())),
      clock,
      fleet,
      onDispatch: (round, start) => {
        if (round > 0) {
          umpire.endRound(round - 1);
          return;
        }
        world.start = start;
        umpire.dispatchedAt = clock.now();
        scheduleStalls(world.bodies, arrivalTimes(plan), faults.stall, start, clock, stalls);
        if (!options.stationLeaves) return;
        station.close();
        void stationBus.close();
      },
    });

    station.open();
    station.run(checked);
    cleanUps.push(async () => station.close());

    const runtime = mode === "espruino" ? interpreterRuntime(bundle) : sandboxRuntime(bundle, clock);
    const direct = network.connectWire.bind(network);
    const connect = faults.lag ? lagged(direct, faults.lag, clock) : direct;
    const isFaulty = faults.loss > 0 || faults.delay > 0;
    const trueSpeeds = new Map(Object.entries(options.trueSpeeds ?? {}));
    for (const body of world.bodies) {
      const { id, maxSpeed } = body.robot;
      const courier = createCourier(faults, clock, random.fork());
      const program = await runtime(
        harnessFor(body, {
          fleet,
          clock,
          uptime: random.between(0, 1000),
          maxSpeed: trueSpeeds.get(id) ?? maxSpeed,
          connect: tapped(
            (events) => connect(isFaulty ? throughCourier(events, courier) : events),
            (direction, bytes) => options.onTraffic?.(id, direction, bytes, clock.now()),
          ),
          crash: (reason) => umpire.fail(`robot ${id} crashed: ${reason}`),
        }),
      );
      cleanUps.push(program.stop);
    }

    world.run(clock, (time) => {
      camera.capture(time);
      if (options.signal?.aborted) umpire.fail("interrupted");
      umpire.review();
      options.onProgress?.(umpire.outcome(), time - world.start);
    });
    await clock.run(() => umpire.isOver);
    world.finishTrace();
    return umpire.outcome();
  } finally {
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}
