// The faults that strike once, each at a seeded moment. docs/guides/simulator.md lists them.
import { type Channel, MAX_PACKET_BYTES } from "../../../planner-core/messages.ts";
import type { Clock } from "../../base/clock.ts";
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { Random } from "../../base/random.ts";
import { FreeSpace } from "../../model/maps/free-space.ts";
import { boundsOf, polygonsOf } from "../../model/maps/polygons.ts";
import type { Bus } from "../../robots/bus.ts";
import { encode, fleetTopicOf, topicOf } from "../../robots/wire.ts";
import type { FleetService } from "../../station/missions/fleet-service.ts";
import { distanceToWay, waysOf } from "../../station/missions/trouble.ts";
import type { Body } from "./body.ts";
import type { Camera } from "./camera.ts";
import type { Controllers } from "./controllers.ts";
import { ONE_OFF_FAULTS, type OneOffFault } from "./fault-kinds.ts";
import type { Faults } from "./faults.ts";
import type { Network } from "./network.ts";
import { VirtualNetwork } from "./virtual-network.ts";
import type { World } from "./world.ts";

/** Seconds: the longest that a fault lasts, and within which those that wait for a replanning strike after its start. */
const [LONGEST, AFTER_CANCEL] = [25, 10];
/** The share of the faults that wait for one. */
const IN_REPLANNING = 0.3;
/** Seconds a second, and seconds. */
const [MOST_DRIFT, LEAST_JUMP, MOST_JUMP] = [5e-4, 0.05, 1000];
/** Seconds for which a robot that has been put down is not hidden from the camera. */
const IN_SIGHT = 4;
const CHANNELS: Channel[] = ["dispatch", "command", "fix", "trajectory", "progress", "status", "reply"];

export interface Targets {
  clock: Clock;
  fleet: string;
  world: World;
  camera: Camera;
  controllers: Controllers;
  network: Network;
  /** A connection that may publish anywhere. */
  bus: Bus;
  service(): FleetService;
  restartStation(seconds: number): void;
}

export class FaultInjector {
  /** What has struck, in words. */
  readonly log: string[] = [];
  readonly dead = new Set<Body>();
  private readonly carriedAt = new Map<Body, number>();
  private readonly waiting: (() => void)[] = [];

  constructor(
    private readonly faults: Faults,
    private readonly targets: Targets,
    private readonly random: Random,
  ) {}

  /** From now, which is the dispatch, until the plan's end. */
  schedule(end: number): void {
    const { random, faults, targets } = this;
    const { bodies } = targets.world;
    const strikes: [OneOffFault, Body | undefined][] = [];
    for (const kind of ONE_OFF_FAULTS.ofRobots.filter((kind) => faults[kind])) {
      const shuffled = bodies.map((body) => ({ body, place: random.next() })).sort((a, b) => a.place - b.place);
      for (const { body } of shuffled.slice(0, Math.round((faults[kind] ?? 0) * bodies.length)))
        strikes.push([kind, body]);
    }
    for (const kind of ONE_OFF_FAULTS.ofAll)
      if (faults[kind] && random.next() < faults[kind]) strikes.push([kind, undefined]);
    for (const [at, [kind, body]] of strikes.entries()) {
      const strike = (): void => this.strike(kind, body as Body, random.between(1, LONGEST));
      // The first never waits, or there might be no replanning to wait for.
      if (at > 0 && random.next() < IN_REPLANNING) this.waiting.push(strike);
      else targets.clock.at(random.between(targets.clock.now(), end), strike);
    }
  }

  noteReplanning(): void {
    const { clock } = this.targets;
    for (const strike of this.waiting.splice(0)) clock.at(clock.now() + this.random.between(0, AFTER_CANCEL), strike);
  }

  private strike(kind: OneOffFault, body: Body, seconds: number): void {
    const { clock, controllers, camera, network, world } = this.targets;
    const afterwards = (mend: () => unknown): void => clock.at(clock.now() + seconds, mend);
    this.log.push(
      `${(clock.now() - world.start).toFixed(1)} s: ${kind}${body ? ` ${body.robot.id}` : ""} (${seconds.toFixed(0)} s)`,
    );
    if (kind === "cut" || kind === "deaf" || kind === "mute") {
      const link = controllers.linkOf(body.robot.id);
      link.set(kind !== "mute", kind !== "deaf");
      afterwards(() => link.set(false));
    } else if (kind === "weak") body.strength = this.random.between(0.6, 0.9);
    else if (kind === "freeze") controllers.freeze(body);
    else if (kind === "drift") this.drift(body, this.random.between(-MOST_DRIFT, MOST_DRIFT));
    else if (kind === "jump") {
      const size = LEAST_JUMP * (MOST_JUMP / LEAST_JUMP) ** this.random.next();
      controllers.shiftClock(body, this.random.next() < 0.5 ? size : -size);
    } else if (kind === "reboot" && controllers.isOn(body)) {
      void controllers.switchOff(body);
      afterwards(() => this.dead.has(body) || controllers.switchOn(body));
    } else if (kind === "die") {
      this.dead.add(body);
      void controllers.switchOff(body);
    } else if (kind === "carry") this.carry(body);
    else if (kind === "unseen") {
      clock.at((this.carriedAt.get(body) ?? -Infinity) + IN_SIGHT, () => {
        camera.hidden.add(body);
        afterwards(() => camera.hidden.delete(body));
      });
    } else if (kind === "camera") {
      camera.isOff = true;
      afterwards(() => Object.assign(camera, { isOff: false }));
    } else if (kind === "broker" && network instanceof VirtualNetwork) network.restart(seconds);
    else if (kind === "station") this.targets.restartStation(seconds);
    else if (kind === "stale") this.publishStale();
    else if (kind === "garbage")
      for (let count = 0; count < 4 * world.bodies.length; count++)
        clock.at(clock.now() + this.random.between(0, seconds), () => this.publishGarbage());
  }

  private drift(body: Body, rate: number): void {
    const { clock, controllers } = this.targets;
    controllers.shiftClock(body, rate);
    clock.at(clock.now() + 1, () => this.drift(body, rate));
  }

  /**
   * Puts a robot that is under way down elsewhere, with care: clear of the other robots' routes, in sight, and not
   * between two plans. No software could keep the others from a robot that is dropped in front of them, or hidden.
   */
  private carry(body: Body): void {
    const { random } = this;
    const { world, service, camera, clock } = this.targets;
    const { execution } = service().station;
    const { scenario, phase } = service().recovery.intent ?? {};
    const here: Point = [body.x, body.y];
    if (
      !execution ||
      !scenario ||
      phase !== "driving" ||
      !execution.drivers.includes(body.robot.id) ||
      execution.rounds.length > 1
    )
      return;
    if (this.dead.has(body) || camera.hidden.has(body) || scenario.goals.some((goal) => distance(goal, here) < 0.1))
      return;
    const space = new FreeSpace(scenario.map);
    const [left, bottom, right, top] = boundsOf(polygonsOf(scenario.map).boundary);
    const others = world.bodies.filter((other) => other !== body);
    const ways = [
      ...waysOf(execution),
      ...others.map(({ x, y }): Point[] => [
        [x, y],
        [x, y],
      ]),
    ];
    // Until it sees where it is, it drives on as it thinks fit.
    const room = body.robot.radius + 1.5 * body.robot.maxSpeed;
    const widest = Math.max(...others.map(({ robot }) => robot.radius + robot.margin));
    for (let tries = 0; tries < 100; tries++) {
      const point: Point = [random.between(left, right), random.between(bottom, top)];
      if (!space.contains(...point) || space.clearance(...point, room) < room) continue;
      if (ways.some((way) => distanceToWay(point, way) < room + widest)) continue;
      Object.assign(body, { x: point[0], y: point[1], heading: random.between(-Math.PI, Math.PI) });
      world.monitor.lookAgain();
      this.carriedAt.set(body, clock.now());
      return;
    }
  }

  /** What an earlier mission left on the broker: every robot has arrived. */
  private publishStale(): void {
    const { bus, fleet, world, service } = this.targets;
    const old = service().station.lastNumber - (service().station.execution?.rounds.length ?? 1);
    for (const { robot } of world.bodies) {
      bus.publish(topicOf(fleet, robot.id, "progress"), encode(Float64Array.of(old, Infinity, 0)), true);
      bus.publish(topicOf(fleet, robot.id, "trajectory"), encode(Float32Array.of(old, 1, 0, 0, 0, 0, 0)), true);
    }
  }

  /** Random bytes, a typed array that is cut short, or a packet that is too large. */
  private publishGarbage(): void {
    const { random } = this;
    const { bus, fleet, world } = this.targets;
    const pick = <Item>(items: readonly Item[]): Item => items[Math.floor(random.next() * items.length)];
    const noise = (size: number): Uint8Array => Uint8Array.from({ length: size }, () => random.next() * 256);
    const payload = pick([
      () => noise(random.between(1, 200)),
      () => encode(new Float64Array(5)).slice(0, -3),
      () => noise(MAX_PACKET_BYTES + 500),
    ])();
    const topic =
      random.next() < 0.1
        ? fleetTopicOf(fleet, "control")
        : topicOf(fleet, pick(world.bodies).robot.id, pick(CHANNELS));
    bus.publish(topic, payload);
  }
}
