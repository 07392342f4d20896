import { Control } from "../../../planner-core/messages.ts";
import type { Clock } from "../../base/clock.ts";
import type { Bus } from "../../robots/bus.ts";
import { decodeFloats, encode, fleetTopicOf } from "../../robots/wire.ts";
import type { RobotView, StationView } from "../missions/status.ts";
import { viewStation } from "../missions/view.ts";
import { publishReports } from "../mqtt/page-tracker.ts";
import { type TrackerQuality, TrackerRelay } from "../mqtt/relay.ts";
import { Station } from "../mqtt/station.ts";
import type { FrontOptions } from "./messages.ts";

/**
 * A station without missions. It relays the tracker, gives a stop or a pause, and repeats the orders to robots that have
 * missed them. Orders merge, so it and the main process's station agree as soon as each has heard the other.
 */
export class OrderKeeper {
  private running: { station: Station; relay: TrackerRelay } | undefined;

  constructor(
    private readonly bus: Bus,
    private readonly clock: Clock,
    private readonly fleet: FrontOptions["fleet"],
  ) {}

  /** For all that the main process publishes. Its orders may lack a stop that it has yet to hear of, and get that added. */
  publish(topic: string, payload: Uint8Array, retain?: boolean): void {
    const numbers = topic === fleetTopicOf(this.fleet.name, "control") && decodeFloats(payload, Control.Size);
    if (!numbers) this.bus.publish(topic, payload, retain);
    else if (!this.running) this.start([...numbers]);
    else {
      const { orders } = this.running.station;
      orders.merge(numbers);
      this.bus.publish(topic, encode(orders.numbers), retain);
    }
  }

  halt(how: "stop" | "pause"): void {
    this.running?.station[how]();
  }

  get quality(): TrackerQuality | undefined {
    return this.running?.relay.quality;
  }

  /** What the page's tracker has seen. */
  passOn(body: unknown): object {
    publishReports(this.bus, this.fleet.name, body);
    return {};
  }

  complaints(): [id: string, text: string][] {
    const { station, relay } = this.running ?? {};
    return [...(station?.roster.members.values() ?? [])].flatMap((member): [string, string][] => {
      const text = relay?.complaintAbout(member);
      return text ? [[member.id, text]] : [];
    });
  }

  /** The main process's last status, with the orders and the robots as they are now. */
  update(last: StationView): StationView {
    if (!this.running) return last;
    const { station, relay } = this.running;
    const now = viewStation(station, undefined, { ...this.fleet, defaults: {}, robots: [] }, relay);
    const robots = new Map(last.robots.map((robot): [string, RobotView] => [robot.id, { ...robot, obeys: false }]));
    for (const robot of now.robots) {
      const before = robots.get(robot.id);
      // One that is only here may have been forgotten on request.
      if (before ? robot.silence !== null : robot.state !== "offline")
        robots.set(robot.id, { ...robot, problem: before?.problem ?? null });
    }
    const isHalted = now.paused && (last.mission?.state === "running" || last.mission?.state === "replanning");
    const mission = last.mission && { ...last.mission, state: isHalted ? "paused" : last.mission.state };
    return { ...now, mission, robots: [...robots.values()] };
  }

  close(): void {
    this.running?.station.close();
  }

  /** Not before the main process has told its orders. Without those it would tell the robots that nothing is stopped. */
  private start(orders: number[]): void {
    const { bus, clock, fleet } = this;
    const station = new Station({ bus, clock, fleet: fleet.name, saved: { orders, lastNumber: 0 } });
    this.running = { station, relay: new TrackerRelay(bus, clock, fleet.name, fleet.trackerDelay, station.roster) };
    station.open();
  }
}
