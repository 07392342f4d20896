import type { Point } from "../../groundstation/base/geometry/point.ts";
import { Random } from "../../groundstation/base/random.ts";
import type { Bus } from "../../groundstation/robots/bus.ts";
import type { Radio } from "../../groundstation/robots/espruino/host.ts";
import {
  type CompiledBundle,
  Sandbox,
  type TcpEvents,
  type TcpSocket,
} from "../../groundstation/robots/espruino/sandbox.ts";
import type { RobotLimits } from "../../groundstation/robots/fleet/fleet.ts";
import { type Hardware, type HardwareKeys, resolveHardware } from "../../groundstation/robots/fleet/hardware.ts";
import { decode, encode, fleetTopicOf, topicOf } from "../../groundstation/robots/wire.ts";
import { VirtualClock } from "../../groundstation/simulation/simulator/clocks.ts";
import { VirtualNetwork } from "../../groundstation/simulation/simulator/virtual-network.ts";
import {
  type Channel,
  type Dispatch,
  Pose,
  type Reply,
  type State,
  type Status,
  type Verb,
} from "../../planner-core/messages.ts";
import { alone } from "../firmware/dispatches.ts";
import { type Build, buildOf, Drivetrain, readPinLine } from "../support/drivetrain.ts";

/** Seconds. */
const STEP = 0.004;
const STEPS_PER_FIX = 80;
const PATIENCE = 120;

export const WIFI = { name: 'Café "lab"', password: "pässword'\\" };
const bytesOf = (text: string): string => Buffer.from(text).toString("latin1");

export const hardwareOf = (keys: HardwareKeys, limits: RobotLimits = {}): Hardware =>
  resolveHardware(keys, limits, (path, cause) => new Error(`${path.join(".")}: ${cause}`));

export const filesOf = (hardware: Hardware, settings: object = {}): Record<string, string> => ({
  "body.json": JSON.stringify(hardware.body),
  "giveway.json": JSON.stringify({
    version: 1,
    fleet: "lab",
    id: "r1",
    host: "broker",
    port: 1883,
    wifi: { name: btoa(bytesOf(WIFI.name)), password: btoa(bytesOf(WIFI.password)) },
    ...settings,
  }),
});

export interface Course {
  /** As a dispatch has it. */
  route: Float32Array;
  points: Point[];
  goal: Point;
}

export interface Drive {
  state: State;
  /** Metres: how far it ever was from the route, and is from the goal. */
  worst: number;
  miss: number;
  seconds: number;
}

/** A route from the origin eastward. A leg may begin with a turn on the spot. */
export function routeThrough(legs: [length: number, curvature?: number, turn?: number][]): Course {
  let [x, y, heading] = [0, 0, 0];
  const points: Point[] = [];
  const rows = legs.flatMap(([length, curvature = 0, turn = 0], leg) => {
    heading += turn;
    const row = [x, y, heading, curvature, length, curvature ? Math.min(0.2, 1.5 / Math.abs(curvature)) : 0.2];
    const steps = Math.ceil(length / 0.002);
    for (let step = 0; step < steps; step++) {
      const middle = heading + (curvature * length) / steps / 2;
      x += (length / steps) * Math.cos(middle);
      y += (length / steps) * Math.sin(middle);
      heading += (curvature * length) / steps;
      points.push([x, y]);
    }
    return [...row, turn && leg ? Math.abs(turn) / 2 : 0];
  });
  return { route: Float32Array.from(rows), points, goal: [x, y] };
}

/** Three metres with bends both ways and two turns on the spot. */
export const TOUR = routeThrough([[0.6], [0.3, 4], [0.4], [0.5, 0, -2], [0.3, -5], [0.4], [0.5, 0, 1.5]]);

/** A board's program in the sandbox, wired to a drivetrain, under a late and noisy tracker. The test is its station. */
export class Track {
  readonly clock = new VirtualClock();
  readonly lines: string[] = [];
  readonly crashes: string[] = [];
  readonly radio: Radio & { isUp: boolean; attempts: number } = {
    isUp: true,
    attempts: 0,
    leaked: [],
    accepts: (name, password) => this.radio.isUp && name === bytesOf(WIFI.name) && password === bytesOf(WIFI.password),
    onAttempt: () => this.radio.attempts++,
  };
  readonly body: Drivetrain;
  readonly network: VirtualNetwork;
  readonly random: Random;
  /** These three are there once it has booted. */
  bus!: Bus;
  files!: Record<string, string>;
  sandbox!: Sandbox;
  /** The latest of each. */
  status?: Status;
  reply?: Reply;
  /** What is wrong with the tracker: the pose that it takes for the body's, and seconds of delay that it does not own up to. */
  seenAs = ({ x, y, heading }: Drivetrain) => ({ x, y, heading });
  untoldDelay = 0;
  onStep = () => {};
  onWrite = (_bytes: Uint8Array) => {};
  /** As when the station's computer has left: the Wi-Fi is up, and nothing answers. */
  isBrokerAway = false;
  private steps = 0;
  private commands = 0;
  private missions = 0;

  /** `alter` changes the robot from what its settings say. */
  constructor(
    readonly hardware: Hardware,
    alter: (build: Build) => void = () => {},
    seed = 1,
  ) {
    this.random = new Random(seed);
    const build = structuredClone(buildOf(hardware));
    alter(build);
    this.body = new Drivetrain(build, this.random.fork());
    this.network = new VirtualNetwork(this.clock, this.random.fork());
  }

  async boot(program: CompiledBundle, settings: object = {}): Promise<this> {
    const { clock, body } = this;
    const [board] = this.hardware.builds;
    this.bus = await this.network.connectBus();
    this.bus.subscribe([topicOf("lab", "r1", "status")], (_, payload) => (this.status = decode(payload) as Status));
    this.bus.subscribe([topicOf("lab", "r1", "reply")], (_, payload) => (this.reply = decode(payload) as Reply));
    this.order(0, 0, 0, 0, 0);
    this.files = filesOf(this.hardware, settings);
    this.sandbox = new Sandbox(program, {
      clock,
      board,
      uptime: 3,
      storage: this.files,
      ...(board === "LINUX" ? { speed: 100 } : { pins: body, radio: this.radio }),
      connect: (_host, _port, events) => this.connect(events),
      print: (line) => {
        const change = readPinLine(line);
        if (change) body.write(change.pin, change.level);
        else this.lines.push(line);
      },
      crash: (error) => this.crashes.push(String(error)),
    });
    this.step();
    return this;
  }

  order(...numbers: number[]): void {
    this.bus.publish(fleetTopicOf("lab", "control"), encode(Float64Array.from(numbers)), true);
  }

  async command(verb: Verb, value: unknown = null): Promise<unknown> {
    const id = ++this.commands;
    this.send("command", { id, boot: this.reported.boot, verb, value });
    await this.until(() => this.reply?.id === id);
    if (this.reply?.error) throw new Error(this.reply.error);
    return this.reply?.value;
  }

  /** Waits until it knows where it is, and sends it off. */
  async dispatch(route: Float32Array, changes: Partial<Dispatch> = {}): Promise<void> {
    await this.until(() => this.status?.control);
    if (this.reported.blind) await this.command("place", [this.body.x, this.body.y, this.body.heading]);
    await this.until(() => ["idle", "arrived"].includes(this.reported.state));
    this.send("dispatch", alone({ mission: ++this.missions, route, maxTurnRate: 2, ...changes }));
    await this.until(() => this.reported.mission === this.missions && this.reported.state !== "planning");
  }

  /** Drives a `routeThrough` until it stops for good. */
  async drive({ route, points, goal }: Course, changes: Partial<Dispatch> = {}): Promise<Drive> {
    const distanceTo = ([x, y]: Point) => Math.hypot(this.body.x - x, this.body.y - y);
    let worst = 0;
    this.onStep = () => {
      if (this.steps % 10 === 0) worst = Math.max(worst, Math.min(...points.map(distanceTo)));
    };
    await this.dispatch(route, changes);
    const began = this.clock.now();
    await this.until(() => ["arrived", "strayed", "fault"].includes(this.reported.state) || this.isLost);
    const seconds = this.clock.now() - began;
    await this.wait(1);
    return { state: this.reported.state, worst, miss: distanceTo(goal), seconds };
  }

  get isLost(): boolean {
    return this.reported.pose?.[Pose.Age] === Infinity;
  }

  wait(seconds: number): Promise<void> {
    const end = this.clock.now() + seconds;
    return this.clock.run(() => this.clock.now() >= end);
  }

  async until(isDone: () => unknown): Promise<void> {
    const end = this.clock.now() + PATIENCE;
    await this.clock.run(() => Boolean(isDone()) || this.clock.now() > end);
    if (!isDone()) throw new Error(`never ${isDone}: ${this.status?.state}; ${[...this.crashes, ...this.lines]}`);
  }

  private get reported(): Status {
    if (!this.status) throw new Error("the robot has sent no status");
    return this.status;
  }

  /** Without Wi-Fi a connection falls silent: it is not closed. */
  private connect(events: TcpEvents): TcpSocket {
    if (this.isBrokerAway) return { write: () => {}, close: () => {} };
    const isThrough = (): boolean => this.radio.isUp && !this.isBrokerAway;
    const wire = this.network.connectSocket({ ...events, data: (bytes) => isThrough() && events.data(bytes) });
    const write = (bytes: Uint8Array): void => {
      this.onWrite(bytes);
      if (isThrough()) wire.write(bytes);
    };
    return { write, close: wire.close };
  }

  private send(channel: Channel, message: unknown): void {
    this.bus.publish(topicOf("lab", "r1", channel), encode(message));
  }

  private step(): void {
    const { body, clock, random } = this;
    const time = clock.now();
    body.step(time, STEP);
    if (++this.steps % STEPS_PER_FIX === 0 && this.hardware.position !== "encoders") {
      const { x, y, heading } = this.seenAs(body);
      const pose = [x + random.normal(0.003), y + random.normal(0.003), heading + random.normal(0.02)];
      const late = random.between(0.05, 0.15);
      const sent = time + late + this.untoldDelay;
      clock.at(sent, () => this.send("fix", Float64Array.of(sent, late, ...pose)));
    }
    this.onStep();
    clock.at(time + STEP, () => this.step());
  }
}
