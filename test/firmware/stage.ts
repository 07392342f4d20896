import { Random } from "../../groundstation/base/random.ts";
import type { Bus } from "../../groundstation/robots/bus.ts";
import type { CompiledBundle, TcpEvents, TcpSocket } from "../../groundstation/robots/espruino/sandbox.ts";
import { Sandbox } from "../../groundstation/robots/espruino/sandbox.ts";
import { decode, encode, fleetTopicOf, topicOf } from "../../groundstation/robots/wire.ts";
import { Body } from "../../groundstation/simulation/simulator/body.ts";
import { VirtualClock } from "../../groundstation/simulation/simulator/clocks.ts";
import { harnessFor } from "../../groundstation/simulation/simulator/harness.ts";
import { VirtualNetwork } from "../../groundstation/simulation/simulator/virtual-network.ts";
import type { Channel, FleetChannel } from "../../planner-core/messages.ts";

const FLEET = "lab";
const ROBOT = { id: "r1", radius: 0.06, maxSpeed: 0.2, maxAccel: 0.4, maxTurnRate: 3, drive: "differential" };
/** Seconds. */
const STEP = 0.01;
const STEPS_PER_FIX = 30;
const PATIENCE = 60;

/** One robot under an exact tracker, on a virtual clock. The test plays its station and its neighbour. */
export class Stage {
  readonly clock = new VirtualClock();
  readonly body: Body;
  /** What the robot has published, oldest first. */
  readonly said = { status: [], progress: [], trajectory: [], reply: [] };
  readonly lines: string[] = [];
  readonly crashes: string[] = [];
  /** Every attempt to connect, and whether the motors were on at it. */
  readonly calls: { isDriving: boolean }[] = [];
  isTracking = true;
  /** Seconds by which all that the broker sends is late. */
  lag = 0;
  private isBrokerUp = true;
  private hangUp = (): void => {};
  private steps = 0;
  private readonly network = new VirtualNetwork(this.clock, new Random(1));
  private bus!: Bus;

  constructor(start = [0, 1]) {
    this.body = new Body({ ...ROBOT, start, heading: 0 }, new Random(2));
  }

  async boot(program: CompiledBundle, files = {}): Promise<void> {
    const { clock } = this;
    this.bus = await this.network.connectBus();
    for (const [channel, said] of Object.entries(this.said)) {
      this.bus.subscribe([topicOf(FLEET, ROBOT.id, channel)], (_, payload) => said.push(decode(payload)));
    }
    this.order(0, 0, 0, 0, 0);
    const crash = (reason): void => void this.crashes.push(String(reason));
    const harness = harnessFor(this.body, { fleet: FLEET, clock, maxSpeed: ROBOT.maxSpeed, crash });
    this.sandbox = new Sandbox(program, {
      clock,
      storage: { ...harness.files("broker", 1883), ...files },
      connect: (_host, _port, events) => this.connect(events),
      print: (line) => {
        this.lines.push(line);
        harness.print(line);
      },
      crash,
      uptime: 1000,
    });
    this.step();
  }

  get status() {
    return this.said.status.at(-1);
  }

  /** The commands that were not "stop". */
  get moves(): string[] {
    return this.lines.filter((line) => line.startsWith("drive") && line !== "drive 0 0 0");
  }

  get areMotorsOff(): boolean {
    return this.lines.findLast((line) => line.startsWith("drive")) === "drive 0 0 0";
  }

  /** To the robot. Bytes go as they are. */
  send(channel: Channel, message: unknown): void {
    this.bus.publish(topicOf(FLEET, ROBOT.id, channel), message instanceof Uint8Array ? message : encode(message));
  }

  /** The fleet's control message: stop, release, pause, resume and cancel. */
  order(...numbers: number[]): void {
    this.tellFleet("control", Float64Array.from(numbers));
  }

  tellFleet(channel: FleetChannel, message: unknown): void {
    this.bus.publish(fleetTopicOf(FLEET, channel), message instanceof Uint8Array ? message : encode(message), true);
  }

  /** As the robot "other". */
  neighbourSays(channel: Channel, message: unknown): void {
    this.bus.publish(topicOf(FLEET, "other", channel), encode(message), true);
  }

  setBroker(isUp: boolean): void {
    this.isBrokerUp = isUp;
    if (!isUp) this.hangUp();
  }

  wait(seconds: number): Promise<void> {
    const end = this.clock.now() + seconds;
    return this.clock.run(() => this.clock.now() >= end);
  }

  async until(isDone: () => boolean): Promise<void> {
    const end = this.clock.now() + PATIENCE;
    await this.clock.run(() => isDone() || this.clock.now() > end);
    if (!isDone()) throw new Error(`never ${isDone}: ${JSON.stringify(this.status)} at x = ${this.body.x}`);
  }

  reach(state: string): Promise<void> {
    return this.until(() => this.status?.state === state);
  }

  private connect(events: TcpEvents): TcpSocket {
    this.calls.push({ isDriving: !this.areMotorsOff });
    if (!this.isBrokerUp) {
      this.clock.at(this.clock.now() + STEP, events.close);
      return { write: () => {}, close: () => {} };
    }
    const data = (bytes) =>
      this.lag ? this.clock.at(this.clock.now() + this.lag, () => events.data(bytes)) : events.data(bytes);
    const wire = this.network.connectSocket({ ...events, data });
    this.hangUp = () => {
      wire.close();
      events.close();
    };
    return wire;
  }

  private step(): void {
    const { body, clock } = this;
    body.step(clock.now(), STEP);
    if (++this.steps % STEPS_PER_FIX === 0 && this.isTracking) {
      this.send("fix", Float64Array.of(clock.now(), 0, body.x, body.y, body.heading));
    }
    clock.at(clock.now() + STEP, () => this.step());
  }
}
