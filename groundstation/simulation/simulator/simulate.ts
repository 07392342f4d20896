import { randomUUID } from "node:crypto";
import type { Channel } from "../../../planner-core/messages.ts";
import { InputError } from "../../base/errors.ts";
import { Random } from "../../base/random.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { arrivalTimes } from "../../model/plan/summary.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { planInThread } from "../../planning/plan-in-thread.ts";
import { planMission } from "../../planning/plan-mission.ts";
import { timeToRest } from "../../planning/scheduling/obstacles.ts";
import { buildForBoard } from "../../robots/build/boards.ts";
import { fleetTopicOf, topicOf } from "../../robots/wire.ts";
import { type FileStore, memoryStore } from "../../station/missions/file-store.ts";
import { FleetService } from "../../station/missions/fleet-service.ts";
import { Journal } from "../../station/missions/journal.ts";
import type { FleetConfig } from "../../station/missions/scenario-from-fleet.ts";
import { relayWill } from "../../station/mqtt/relay.ts";
import { Camera, FRAME } from "./camera.ts";
import { RealClock, type RunningClock, VirtualClock } from "./clocks.ts";
import { Controllers } from "./controllers.ts";
import { FaultInjector } from "./fault-injector.ts";
import { busWithDelivery, createDelivery, type Faults, NO_FAULTS, scheduleStalls } from "./faults.ts";
import { type Direction, liveNetwork, type Network } from "./network.ts";
import { type Outcome, OutcomeJudge } from "./outcome-judge.ts";
import { interpreterRuntime, sandboxRuntime } from "./runtimes.ts";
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
  /** Called about three times a second, with the mission's time. */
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

const FRAMES_A_REVIEW = 5;
const SECONDS_TO_TELL = 20;

let firmware: Promise<string> | undefined;

/** Something that the virtual clock could outrun. */
export interface Backpressure {
  isBehind: boolean;
  drained(): Promise<void>;
}

/** A station, a camera and one firmware for each robot, all talking through a broker. */
export class Simulation {
  service!: FleetService;
  world!: World;
  controllers!: Controllers;
  injector!: FaultInjector;
  /** Whether the station has given up the first plan. */
  private isReplanned = false;
  private network!: Network;
  private stationRandom!: Random;
  private stopStation!: () => Promise<void>;
  private isStationDown = false;
  private readonly store: FileStore | undefined;
  private judge!: OutcomeJudge;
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
    if (options.mode === "espruino" && (this.faults.drift || this.faults.jump || this.faults.freeze)) {
      throw new InputError("--faults: drift, jump and freeze cannot strike a real interpreter");
    }
    this.store = this.faults.station ? memoryStore() : undefined;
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

    const world = new World(checked.scenario, random.fork(), options.tracer, this.faults);
    this.world = world;
    const camera = new Camera(world.bodies, fleet, observer, clock, random.fork(), this.faults);
    this.judge = new OutcomeJudge(checked, world, fleet, observer, this.faults);
    this.stationRandom = random.fork();
    const runtime = options.mode === "espruino" ? interpreterRuntime(bundle) : sandboxRuntime(bundle, clock);
    const controllers = new Controllers(
      { ...options, faults: this.faults, fleet, clock, network, runtime, random: random.fork() },
      (reason) => this.judge.fail(reason),
    );
    this.controllers = controllers;
    const restartStation = (seconds: number): void => this.restartStation(seconds);
    const targets = {
      clock,
      fleet,
      world,
      camera,
      controllers,
      network,
      bus: observer,
      restartStation,
      service: () => this.service,
    };
    this.injector = new FaultInjector(this.faults, targets, random.fork());
    await this.startStation();
    this.cleanUps.push(
      () => this.stopStation(),
      () => controllers.close(),
    );
    const { map, moving } = checked.scenario;
    this.service.recovery.begin(checked, { map, moving, without: [], sizes: [], possiblePlaces: [] });
    for (const body of world.bodies) await controllers.switchOn(body);
    let frames = 0;
    world.run(clock, (time) => {
      camera.capture(time);
      if (++frames % FRAMES_A_REVIEW === 0 && !this.judge.isOver) this.review(time);
    });
  }

  /** Runs until the plan has been driven, or has failed. */
  async drive(backpressure?: Backpressure): Promise<Outcome> {
    while (!this.judge.isOver) {
      await this.clock.run(() => this.judge.isOver || backpressure?.isBehind === true);
      await backpressure?.drained();
    }
    this.world.finishTrace();
    return this.judge.outcome();
  }

  /** Runs on until the station too knows that the mission is over, as the last arrival may have been lost on its way. */
  tellStation(): Promise<void> {
    const until = this.clock.now() + SECONDS_TO_TELL;
    const isDone = (): boolean => (this.service.recovery.intent?.phase ?? "done") === "done";
    return this.clock.run(() => isDone() || this.clock.now() > until || this.options.signal?.aborted === true);
  }

  /** Runs on in real time, for further missions, until it is interrupted. */
  linger(): Promise<void> {
    return this.clock.run(() => this.options.signal?.aborted ?? true);
  }

  async close(): Promise<void> {
    for (const cleanUp of this.cleanUps.splice(0).reverse()) await cleanUp();
  }

  private review(time: number): void {
    const { judge, options, world } = this;
    const { orders } = this.service.station;
    if (options.signal?.aborted) judge.fail("interrupted");
    // A station that has been restarted after the end remembers no mission.
    const { phase = "done", replans = 0, cause } = this.service.recovery.intent ?? {};
    if (phase === "cancelled") judge.fail("cancelled");
    if (phase === "done") judge.noteDone();
    if (phase === "replanning") this.injector.noteReplanning();
    this.isReplanned ||= replans > 0 || phase === "replanning" || phase === "blocked";
    const isMeddled = world.bodies.some((body) => body.heldByHand) || this.controllers.isAnyCut;
    const areObstaclesMoving =
      time - world.start < timeToRest(this.checked.scenario.moving ?? []) && time > world.start;
    if (orders.isPaused || isMeddled || areObstaclesMoving) judge.excuse(FRAME * FRAMES_A_REVIEW);
    judge.review(this.isReplanned ? { isOver: phase === "done" || phase === "blocked", cause } : undefined);
    options.onProgress?.(judge.outcome(), time - world.start);
  }

  private async startStation(): Promise<void> {
    const { checked, clock, faults, judge, world, stationRandom } = this;
    const bus = await this.network.connectBus({ will: relayWill(this.fleet, 0) });
    const fleet = fleetOf(this.fleet, checked.scenario);
    const service: FleetService = new FleetService({
      bus: busWithDelivery(bus, createDelivery(faults, clock, stationRandom.fork())),
      clock,
      fleet: () => fleet,
      // A thread would take its time on the real clock.
      plan: clock instanceof VirtualClock ? async (scenario) => planMission(scenario) : planInThread,
      journal: this.store && new Journal(this.store),
      warn: console.error,
      onDispatch: (round, start) => {
        if (judge.isOver) return;
        if (world.start < Infinity) {
          if (round > 0 && !this.isReplanned) judge.endRound(round - 1);
          return;
        }
        world.start = start;
        judge.dispatchedAt = clock.now();
        scheduleStalls(world.bodies, arrivalTimes(checked.plan), faults.stall, start, clock, stationRandom.fork());
        this.injector.schedule(start + Math.max(...arrivalTimes(checked.plan)));
        if (this.options.stationLeaves) void this.stopStation();
      },
    });
    this.service = service;
    this.stopStation = () => {
      service.drop();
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

function fleetOf(name: string, { map, robots }: Scenario): FleetConfig {
  const listed = robots.map(({ id, start, heading, path, ...limits }) => ({ id, limits }));
  return { name, map, trackerDelay: 0, defaults: {}, robots: listed };
}

function retainedTopics(fleet: string, { robots }: Scenario): string[] {
  const channels: Channel[] = ["trajectory", "progress", "status", "reply"];
  const own = robots.flatMap(({ id }) => channels.map((channel) => topicOf(fleet, id, channel)));
  return [...own, fleetTopicOf(fleet, "control"), fleetTopicOf(fleet, "relay")];
}
