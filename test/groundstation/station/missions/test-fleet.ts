import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import { Random } from "../../../../groundstation/base/random.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { buildForBoard } from "../../../../groundstation/robots/build/boards.ts";
import { topicOf } from "../../../../groundstation/robots/wire.ts";
import { VirtualClock } from "../../../../groundstation/simulation/simulator/clocks.ts";
import { CutLink } from "../../../../groundstation/simulation/simulator/cut-link.ts";
import { harnessFor } from "../../../../groundstation/simulation/simulator/harness.ts";
import { sandboxRuntime } from "../../../../groundstation/simulation/simulator/runtimes.ts";
import { VirtualNetwork } from "../../../../groundstation/simulation/simulator/virtual-network.ts";
import { World } from "../../../../groundstation/simulation/simulator/world.ts";
import { diskStore } from "../../../../groundstation/station/missions/file-store.ts";
import { FleetService } from "../../../../groundstation/station/missions/fleet-service.ts";
import { Journal } from "../../../../groundstation/station/missions/journal.ts";
import { requestFromJson } from "../../../../groundstation/station/missions/request.ts";
import { relayWill } from "../../../../groundstation/station/mqtt/relay.ts";

const firmware = await buildForBoard("simulator");

export const FLEET = "lab/1";
export const ROOM = { size: [3, 2] };
/** Seconds. */
const PATIENCE = 300;
const DELAY = 0.1;

/** Robots under a 30 Hz JSON tracker, and a station that can be killed, all on a virtual clock. */
export class TestFleet {
  readonly clock = new VirtualClock();
  readonly random = new Random(1);
  readonly network = new VirtualNetwork(this.clock, this.random.fork());
  readonly folder = mkdtempSync(join(tmpdir(), "giveway-floor-"));
  readonly fleet = { name: FLEET, trackerDelay: DELAY, defaults: {}, robots: [] };
  /** Those that the tracker does not see. */
  readonly hidden = new Set();
  readonly warnings = [];
  world;
  service;
  /** What the tracker makes of each message, and what happens during a planning. */
  garble = (position) => position;
  whilePlanning = async () => {};
  private bus;
  private readonly links = new Map();
  private readonly programs = new Map();
  private readonly runtime = sandboxRuntime(firmware, this.clock);

  /** `starts` is by id. All are switched on but those in `off`. */
  static async open(starts, { off = [], map = ROOM } = {}) {
    const floor = new TestFleet();
    const robots = Object.entries(starts).map(([id, start]) => ({ id, start }));
    floor.world = new World(parseScenario({ map, robots, goals: [robots[0].start] }), floor.random.fork());
    floor.world.run(floor.clock, () => {});
    floor.track(await floor.network.connectBus());
    await floor.startStation();
    for (const { id } of robots) if (!off.includes(id)) await floor.switchOn(id);
    await floor.until(() => robots.every(({ id }) => off.includes(id) || floor.robot(id)?.state === "idle"));
    onTestFinished(() => {
      rmSync(floor.folder, { recursive: true, force: true });
      expect(floor.world.monitor.contact).toBeUndefined();
    });
    return floor;
  }

  async startStation(options = {}) {
    this.bus = await this.network.connectBus({ will: relayWill(FLEET, DELAY) });
    this.service = new FleetService({
      bus: this.bus,
      clock: this.clock,
      fleet: () => this.fleet,
      plan: async (scenario) => {
        await this.whilePlanning();
        return planMission(scenario);
      },
      journal: new Journal(diskStore(this.folder)),
      warn: (text) => this.warnings.push(text),
      ...options,
    });
  }

  /** With no chance to write anything down. */
  async killStation() {
    this.service.drop();
    await this.bus.close();
  }

  async switchOn(id, memory = undefined, speed = undefined) {
    const harness = harnessFor(this.body(id), {
      fleet: FLEET,
      clock: this.clock,
      uptime: this.random.between(0, 1000),
      maxSpeed: 0.2,
      connect: this.link(id).connect,
      crash: (reason) => expect.fail(reason),
    });
    this.programs.set(id, await this.runtime({ ...harness, memory, speed }));
  }

  async switchOff(id) {
    await this.programs.get(id).stop();
    this.body(id).command(this.clock.now(), 0, 0, 0);
  }

  link(id) {
    if (!this.links.has(id)) this.links.set(id, new CutLink((events) => this.network.connectSocket(events)));
    return this.links.get(id);
  }

  body = (id) => this.world.bodies.find(({ robot }) => robot.id === id);
  robot = (id) => this.service.view().robots.find((robot) => robot.id === id);

  get mission() {
    return this.service.view().mission;
  }

  get isMoving() {
    return this.world.bodies.some(({ speed }) => speed > 0.1);
  }

  send(request, gone = undefined) {
    return this.settle(this.service.send(requestFromJson({ map: ROOM, ...request }), gone));
  }

  async finish(goals) {
    await this.until(() => this.mission.state === "done");
    this.expectOn(goals);
  }

  expectOn(goals) {
    const nearest = ([x, y]) => Math.min(...this.world.bodies.map((body) => Math.hypot(body.x - x, body.y - y)));
    for (const goal of goals) expect(nearest(goal), `at ${goal}`).toBeLessThan(0.02);
  }

  async expectToStand(seconds) {
    const places = () => this.world.bodies.flatMap(({ x, y }) => [x, y]);
    const before = places();
    await this.wait(seconds);
    expect(places()).toEqual(before.map((value) => expect.closeTo(value, 3)));
  }

  /** Runs the clock until the promise has settled. */
  async settle(promise) {
    let isSettled = false;
    const settled = () => {
      isSettled = true;
    };
    promise.then(settled, settled);
    await this.until(() => isSettled);
    return promise;
  }

  wait(seconds) {
    const end = this.clock.now() + seconds;
    return this.until(() => this.clock.now() >= end);
  }

  async until(isDone) {
    for (const end = this.clock.now() + PATIENCE; !isDone(); await setImmediate()) {
      if (this.clock.now() > end) throw new Error(`never ${isDone}: ${JSON.stringify(this.service.view())}`);
      const pause = this.clock.now() + 0.05;
      await this.clock.run(() => this.clock.now() >= pause);
    }
  }

  private track(bus) {
    const { clock, random } = this;
    for (const { robot, x, y, heading } of this.world.bodies) {
      if (this.hidden.has(robot.id)) continue;
      const position = this.garble({
        x: x + random.normal(0.003),
        y: y + random.normal(0.003),
        heading: Math.atan2(Math.sin(heading), Math.cos(heading)) + random.normal(0.02),
        time: 1.7e9 + clock.now(),
      });
      const payload = Buffer.from(JSON.stringify(position));
      clock.at(clock.now() + DELAY + random.between(0, 0.03), () =>
        bus.publish(topicOf(FLEET, robot.id, "position"), payload),
      );
    }
    clock.at(clock.now() + 1 / 30, () => this.track(bus));
  }
}
