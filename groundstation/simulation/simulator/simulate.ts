import { randomUUID } from "node:crypto";
import type { Channel } from "../../../planner-core/messages.ts";
import { InputError } from "../../base/errors.ts";
import { Random } from "../../base/random.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { arrivalTimes } from "../../model/plan/summary.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { planInThread } from "../../planning/plan-in-thread.ts";
import { planMission } from "../../planning/plan-mission.ts";
import { quietTime } from "../../planning/scheduling/obstacles.ts";
import { buildForBoard } from "../../robots/build/boards.ts";
import { fleetTopicOf, topicOf } from "../../robots/wire.ts";
import { Desk } from "../../station/missions/desk.ts";
import { Journal } from "../../station/missions/journal.ts";
import type { FleetPlan } from "../../station/missions/muster.ts";
import { memoryShelf, type Shelf } from "../../station/missions/shelf.ts";
import { Camera, FRAME } from "./camera.ts";
import { RealClock, type RunningClock, VirtualClock } from "./clocks.ts";
import { Crew } from "./crew.ts";
import { busThroughCourier, createCourier, type Faults, NO_FAULTS, scheduleStalls } from "./faults.ts";
import { Mishaps } from "./mishaps.ts";
import { type Direction, liveNetwork, type Network } from "./network.ts";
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
  /** In place of the real one, to show that a check can fail. */
  firmware?: string;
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
  crew!: Crew;
  mishaps!: Mishaps;
  /** Whether the station has given up the first plan. */
  private isReplanned = false;
  private network!: Network;
  private stationRandom!: Random;
  private stopStation!: () => Promise<void>;
  private isStationDown = false;
  private readonly shelf: Shelf | undefined;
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
    if (!isVirtual && (this.faults.broker || this.faults.station)) {
      throw new InputError("--faults: broker and station strike only on the virtual clock");
    }
    if (options.mode === "espruino" && (this.faults.drift || this.faults.jump)) {
      throw new InputError("--faults: drift and jump cannot strike a real interpreter");
    }
    this.shelf = this.faults.station ? memoryShelf() : undefined;
  }

  /** Sets everything up. Nothing moves before `drive`. */
  async start(): Promise<void> {
    const { checked, options, clock, fleet, random } = this;
    firmware ??= buildForBoard("simulator");
    const bundle = options.firmware ?? (await firmware);
    const network =
      clock instanceof VirtualClock ? new VirtualNetwork(clock, random.fork()) : await liveNetwork(options.broker);
    this.network = network;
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
    this.stationRandom = random.fork();
    const runtime = options.mode === "espruino" ? interpreterRuntime(bundle) : sandboxRuntime(bundle, clock);
    const crew = new Crew(
      { ...options, faults: this.faults, fleet, clock, network, runtime, random: random.fork() },
      (reason) => this.umpire.fail(reason),
    );
    this.crew = crew;
    const restartStation = (seconds: number): void => this.restartStation(seconds);
    const targets = {
      clock,
      fleet,
      world,
      camera,
      crew,
      network,
      bus: observer,
      restartStation,
      desk: () => this.desk,
    };
    this.mishaps = new Mishaps(this.faults, targets, random.fork());
    await this.startStation();
    this.cleanUps.push(
      () => this.stopStation(),
      () => crew.close(),
    );
    const { map, moving } = checked.scenario;
    this.desk.recovery.begin(checked, { map, moving, without: [], sizes: [], haunts: [] });
    for (const body of world.bodies) await crew.switchOn(body);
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
    // A station that has been restarted after the end remembers no mission.
    const { phase = "done", replans = 0, cause } = this.desk.recovery.brief ?? {};
    if (phase === "cancelled") umpire.fail("cancelled");
    if (phase === "done") umpire.noteDone();
    if (phase === "replanning") this.mishaps.noteReplanning();
    this.isReplanned ||= replans > 0 || phase === "replanning" || phase === "blocked";
    const isMeddled = world.bodies.some((body) => body.heldByHand) || this.crew.isAnyCut;
    const isUnquiet = time - world.start < quietTime(this.checked.scenario.moving ?? []) && time > world.start;
    if (orders.isPaused || isMeddled || isUnquiet) umpire.excuse(FRAME);
    umpire.review(this.isReplanned ? { isOver: phase === "done" || phase === "blocked", cause } : undefined);
    options.onProgress?.(umpire.outcome(), time - world.start);
  }

  private async startStation(): Promise<void> {
    const { checked, clock, faults, umpire, world, stationRandom } = this;
    const bus = await this.network.connectBus();
    const fleet = fleetOf(this.fleet, checked.scenario);
    const desk: Desk = new Desk({
      bus: busThroughCourier(bus, createCourier(faults, clock, stationRandom.fork())),
      clock,
      fleet: () => fleet,
      // A thread would take its time on the real clock.
      plan: clock instanceof VirtualClock ? async (scenario) => planMission(scenario) : planInThread,
      journal: this.shelf && new Journal(this.shelf),
      warn: console.error,
      onDispatch: (round, start) => {
        if (umpire.isOver) return;
        if (world.start < Infinity) {
          if (round > 0 && !this.isReplanned) umpire.endRound(round - 1);
          return;
        }
        world.start = start;
        umpire.dispatchedAt = clock.now();
        scheduleStalls(world.bodies, arrivalTimes(checked.plan), faults.stall, start, clock, stationRandom.fork());
        this.mishaps.schedule(start + Math.max(...arrivalTimes(checked.plan)));
        if (this.options.stationLeaves) void this.stopStation();
      },
    });
    this.desk = desk;
    this.stopStation = () => {
      desk.drop();
      return bus.close();
    };
  }

  /** The station is killed, and started again from its journal. */
  private restartStation(seconds: number): void {
    if (this.isStationDown) return;
    this.isStationDown = true;
    void this.stopStation();
    this.clock.at(this.clock.now() + seconds, async () => {
      await this.startStation();
      this.isStationDown = false;
    });
  }
}

function fleetOf(name: string, { map, robots }: Scenario): FleetPlan {
  const listed = robots.map(({ id, start, heading, path, ...limits }) => ({ id, limits }));
  return { name, map, trackerDelay: 0, defaults: {}, robots: listed };
}

function retainedTopics(fleet: string, { robots }: Scenario): string[] {
  const channels: Channel[] = ["trajectory", "progress", "status", "reply"];
  const own = robots.flatMap(({ id }) => channels.map((channel) => topicOf(fleet, id, channel)));
  return [...own, fleetTopicOf(fleet, "control"), fleetTopicOf(fleet, "relay")];
}
