import { randomUUID } from "node:crypto";
import type { Channel } from "../../planner-core/messages.ts";
import { buildForBoard } from "../build/boards.ts";
import { Desk } from "../operation/desk.ts";
import type { FleetPlan } from "../operation/muster.ts";
import { planInThread } from "../operation/planner.ts";
import type { CheckedPlan } from "../plan/plan-mission.ts";
import { arrivalTimes } from "../plan/summary.ts";
import { Random } from "../random.ts";
import type { Scenario } from "../scenario/scenario.ts";
import { fleetTopicOf, topicOf } from "../station/wire.ts";
import { Camera, FRAME } from "./camera.ts";
import { RealClock, type RunningClock, VirtualClock } from "./clocks.ts";
import { CutLink } from "./cut-link.ts";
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
import { type Direction, liveNetwork, type Network, tapped } from "./network.ts";
import { interpreterRuntime, type Runtime, sandboxRuntime } from "./runtimes.ts";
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

/** Drives a plan to its end. */
export async function simulate(checked: CheckedPlan, options: SimulationOptions = {}): Promise<Outcome> {
  const simulation = new Simulation(checked, options);
  try {
    await simulation.start();
    return await simulation.drive();
  } finally {
    await simulation.close();
  }
}

let firmware: Promise<string> | undefined;

/** Something that the virtual clock could outrun. */
export interface Laggard {
  isBehind: boolean;
  drained(): Promise<void>;
}

/** A station, a camera and one firmware for each robot, all talking through a broker. */
export class Simulation {
  desk!: Desk;
  world!: World;
  /** By robot id. */
  readonly links = new Map<string, CutLink>();
  private umpire!: Umpire;
  private readonly clock: RunningClock;
  private readonly fleet: string;
  private readonly faults: Faults;
  private readonly random: Random;
  private readonly cleanUps: (() => unknown)[] = [];

  constructor(
    private readonly checked: CheckedPlan,
    readonly options: SimulationOptions,
  ) {
    const isVirtual = (options.mode ?? "virtual") === "virtual";
    this.clock = isVirtual ? new VirtualClock() : new RealClock();
    // A name of its own keeps a simulation apart from real robots, and from other runs, on a shared broker.
    this.fleet = isVirtual ? "sim" : `sim-${randomUUID().slice(0, 8)}`;
    this.faults = options.faults ?? NO_FAULTS;
    this.random = new Random(options.seed ?? 1);
  }

  /** Sets everything up. Nothing moves before `drive`. */
  async start(): Promise<void> {
    const { checked, options, clock, fleet, random } = this;
    firmware ??= buildForBoard("simulator");
    const bundle = await firmware;
    const network =
      clock instanceof VirtualClock ? new VirtualNetwork(clock, random.fork()) : await liveNetwork(options.broker);
    this.cleanUps.push(() => network.close());
    const observer = await network.connectBus();
    this.cleanUps.push(async () => {
      // The robots' last wills come first, or they would be left behind.
      if (options.broker) await new Promise((resume) => setTimeout(resume, 200));
      for (const topic of retainedTopics(fleet, checked.scenario)) observer.publish(topic, new Uint8Array(), true);
      await observer.close();
    });

    const world = new World(checked.scenario, random.fork(), options.tracer);
    this.world = world;
    const camera = new Camera(world.bodies, fleet, observer, clock, random.fork());
    this.umpire = new Umpire(checked, world, fleet, observer, this.faults);
    await this.startStation(network);
    await this.startRobots(
      network,
      options.mode === "espruino" ? interpreterRuntime(bundle) : sandboxRuntime(bundle, clock),
    );
    world.run(clock, (time) => {
      camera.capture(time);
      if (!this.umpire.isOver) this.review(time);
    });
  }

  /** Runs until the plan has been driven, or has failed. */
  async drive(laggard?: Laggard): Promise<Outcome> {
    while (!this.umpire.isOver) {
      await this.clock.run(() => this.umpire.isOver || laggard?.isBehind === true);
      await laggard?.drained();
    }
    this.world.finishTrace();
    return this.umpire.outcome();
  }

  /** Runs on in real time, for further missions, until it is interrupted. */
  linger(): Promise<void> {
    return this.clock.run(() => this.options.signal?.aborted ?? true);
  }

  async close(): Promise<void> {
    for (const cleanUp of this.cleanUps.splice(0).reverse()) await cleanUp();
  }

  private review(time: number): void {
    const { umpire, options, world } = this;
    const { orders } = this.desk.station;
    if (options.signal?.aborted) umpire.fail("interrupted");
    if (orders.cancelled > 0) umpire.fail("cancelled");
    const isMeddled =
      world.bodies.some((body) => body.heldByHand) || [...this.links.values()].some((link) => link.isCut);
    if (orders.isPaused || isMeddled) umpire.excuse(FRAME);
    umpire.review();
    options.onProgress?.(umpire.outcome(), time - world.start);
  }

  private async startStation(network: Network): Promise<void> {
    const { checked, clock, faults, random, umpire, world } = this;
    const bus = await network.connectBus();
    this.cleanUps.push(() => bus.close());
    const stalls = random.fork();
    const fleet = fleetOf(this.fleet, checked.scenario);
    this.desk = new Desk({
      bus: busThroughCourier(bus, createCourier(faults, clock, random.fork())),
      clock,
      fleet: () => fleet,
      plan: planInThread,
      warn: console.error,
      onDispatch: (round, start) => {
        if (umpire.isOver) return;
        if (round > 0) {
          umpire.endRound(round - 1);
          return;
        }
        world.start = start;
        umpire.dispatchedAt = clock.now();
        scheduleStalls(world.bodies, arrivalTimes(checked.plan), faults.stall, start, clock, stalls);
        if (!this.options.stationLeaves) return;
        this.desk.close();
        void bus.close();
      },
    });
    this.cleanUps.push(() => this.desk.close());
    this.desk.station.run(checked);
  }

  private async startRobots(network: Network, runtime: Runtime): Promise<void> {
    const { options, clock, fleet, faults, random } = this;
    const direct = network.connectWire.bind(network);
    const isFaulty = faults.loss > 0 || faults.delay > 0;
    const trueSpeeds = new Map(Object.entries(options.trueSpeeds ?? {}));
    for (const body of this.world.bodies) {
      const { id, maxSpeed } = body.robot;
      const link = new CutLink(faults.lag ? lagged(direct, faults.lag, clock) : direct);
      this.links.set(id, link);
      const courier = createCourier(faults, clock, random.fork());
      const program = await runtime(
        harnessFor(body, {
          fleet,
          clock,
          uptime: random.between(0, 1000),
          maxSpeed: trueSpeeds.get(id) ?? maxSpeed,
          connect: tapped(
            (events) => link.connect(isFaulty ? throughCourier(events, courier) : events),
            (direction, bytes) => options.onTraffic?.(id, direction, bytes, clock.now()),
          ),
          crash: (reason) => this.umpire.fail(`robot ${id} crashed: ${reason}`),
        }),
      );
      this.cleanUps.push(program.stop);
    }
  }
}

function fleetOf(name: string, { map, robots }: Scenario): FleetPlan {
  const listed = robots.map(({ id, start, heading, ...limits }) => ({ id, limits }));
  return { name, map, trackerDelay: 0, defaults: {}, robots: listed };
}

function retainedTopics(fleet: string, { robots }: Scenario): string[] {
  const channels: Channel[] = ["trajectory", "progress", "status", "reply"];
  const own = robots.flatMap(({ id }) => channels.map((channel) => topicOf(fleet, id, channel)));
  return [...own, fleetTopicOf(fleet, "control"), fleetTopicOf(fleet, "relay")];
}
