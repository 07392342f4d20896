// A real station with robots that only answer: they stand where they are put, confirm every order, and take any dispatch.
import { readFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import { connectAsync, type MqttClient } from "mqtt";
import { systemClock } from "../../groundstation/base/clock.ts";
import type { Point } from "../../groundstation/base/geometry/point.ts";
import { decode, encode, everyRobot, fleetTopicOf, robotOf, topicOf } from "../../groundstation/robots/wire.ts";
import type { StationView } from "../../groundstation/station/missions/status.ts";
import { Control, type Dispatch, Fix, type Status } from "../../planner-core/messages.ts";
import type { Command, Workplace } from "./command.ts";

export const CONTROL = fleetTopicOf("fleet", "control");

/** Milliseconds. Each robot is seen in one of every `TURNS` ticks, which is a little less often than the relay allows. */
const [TICK, TURNS] = [10, 36];
/** Each robot tells its status with every so many of its positions. */
const STATUS_EVERY = 3;

export class StandingFleet {
  /** The orders that the robots have heard. */
  readonly orders = new Float64Array(Control.Size);
  /** With the seconds since the tracker sent the position. */
  onFix?: (delay: number) => void;
  onControl?: (numbers: Float64Array) => void;
  onDispatch?: (mission: number) => void;
  private readonly missions: number[] = [];
  private readonly timer: NodeJS.Timeout;

  private constructor(
    readonly station: Command,
    readonly places: Point[],
    private readonly api: { url: string; token: string },
    private readonly robots: MqttClient,
    /** The tracker's connection, and anyone's but a robot's. */
    readonly outsider: MqttClient,
  ) {
    robots.on("message", (topic, payload) => this.hear(topic, decode(payload)));
    robots.subscribe([CONTROL, everyRobot("fleet", "fix"), everyRobot("fleet", "dispatch")]);
    let tick = 0;
    this.timer = setInterval(() => this.speak(tick++), TICK);
  }

  static async open(place: Workplace, places: Point[], ...flags: string[]): Promise<StandingFleet> {
    const station = place.start("station", "--http-port", 0, "--mqtt-port", 0, ...flags);
    const [broker, url] = [await station.says(/mqtt:[^,]+/), await station.says(/http:[^,#]+(?=,)/)];
    const { token } = JSON.parse(readFileSync(join(place.folder, ".giveway/fleet/secrets.json"), "utf8"));
    const connect = async (): Promise<MqttClient> => {
      const client = await connectAsync(broker);
      (client.stream as unknown as { setNoDelay(): void }).setNoDelay();
      return client.on("error", () => {});
    };
    return new StandingFleet(station, places, { url, token }, await connect(), await connect());
  }

  /** Without a body it is a GET. `onSent` is called when the whole body has left. */
  call(path: string, body?: Buffer | string, onSent?: () => void): Promise<{ status?: number; parts: Buffer[] }> {
    const options = {
      method: body === undefined ? "GET" : "POST",
      headers: { Authorization: `Bearer ${this.api.token}` },
      agent: false,
    };
    return new Promise((resolve, reject) => {
      const sending = request(this.api.url + path, options, (response) => {
        const parts: Buffer[] = [];
        response
          .on("data", (part) => parts.push(part))
          .on("end", () => resolve({ status: response.statusCode, parts }));
      });
      sending.on("error", reject).end(body, onSent);
    });
  }

  async view(order?: string): Promise<StationView> {
    const { parts } = await (order ? this.call(`/api/${order}`, "") : this.call("/api/status"));
    return JSON.parse(String(Buffer.concat(parts)));
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await Promise.all([this.robots.endAsync(true), this.outsider.endAsync(true)]);
  }

  private hear(topic: string, message: unknown): void {
    if (topic === CONTROL) {
      const numbers = message as Float64Array;
      for (const [at, number] of numbers.entries()) this.orders[at] = Math.max(this.orders[at], number);
      this.onControl?.(numbers);
    } else if (topic.endsWith("/fix")) this.onFix?.(systemClock.now() - (message as Float64Array)[Fix.Sent]);
    else {
      const { mission } = message as Dispatch;
      this.missions[Number(robotOf(topic)?.slice(1))] = mission;
      this.onDispatch?.(mission);
    }
  }

  private speak(tick: number): void {
    const ignore = (): void => {};
    for (let robot = tick % TURNS; robot < this.places.length; robot += TURNS) {
      const [x, y] = this.places[robot];
      const position = JSON.stringify({ x, y, heading: 0, time: systemClock.now(), age: 0 });
      this.outsider.publish(topicOf("fleet", `r${robot}`, "position"), position, ignore);
      if ((Math.floor(tick / TURNS) + robot) % STATUS_EVERY > 0) continue;
      const mission = this.missions[robot] ?? 0;
      const state = mission > this.orders[Control.Cancel] ? "driving" : "idle";
      const status: Status = { state, mission, boot: 1, pose: Float64Array.of(x, y, 0, 0), control: this.orders };
      this.robots.publish(topicOf("fleet", `r${robot}`, "status"), Buffer.from(encode(status)), ignore);
    }
  }
}
