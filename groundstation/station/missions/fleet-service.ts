import type { Clock } from "../../base/clock.ts";
import { sleep } from "../../base/clock.ts";
import { InputError, listSome, MissionError } from "../../base/errors.ts";
import { show } from "../../base/input/source.ts";
import type { WorldMap } from "../../model/maps/map.ts";
import type { CheckedPlan } from "../../model/plan/checked.ts";
import { fillSettings } from "../../model/scenario/robots.ts";
import type { Planner } from "../../planning/plan-in-thread.ts";
import type { Bus } from "../../robots/bus.ts";
import type { RobotLimits } from "../../robots/fleet/fleet.ts";
import type { Checkup } from "../doctor/checkup.ts";
import { diagnose } from "../doctor/diagnose.ts";
import { type TrackerNews, TrackerRelay } from "../mqtt/relay.ts";
import type { Roster } from "../mqtt/roster.ts";
import { Station, type StationOptions } from "../mqtt/station.ts";
import { standingAt } from "./intent.ts";
import type { Journal, MissionDefaults } from "./journal.ts";
import { Maintenance } from "./maintenance.ts";
import { readinessOf, SURELY_STOPPED } from "./readiness.ts";
import { Recovery } from "./recovery.ts";
import type { MissionRequest } from "./request.ts";
import { checkUnchanged, type FleetConfig, type FleetScenario, scenarioFromFleet } from "./scenario-from-fleet.ts";
import type { MissionView, StationView } from "./status.ts";
import { viewStation } from "./view.ts";

/** Seconds after its start in which the station hears from every robot that is online. */
const DISCOVERY = 3;
/** Seconds for which a mission waits for robots that are just braking, or finding themselves. */
const PATIENCE = 5;
const RETRY = 0.25;
/** Seconds between notes of where the robots are parked. */
const NOTE_EVERY = 5;

export interface FleetServiceOptions {
  bus: Bus;
  clock: Clock;
  /** Called for each request, so that an edit of the file counts at once. */
  fleet(): FleetConfig;
  plan: Planner;
  journal?: Journal;
  /** For a relay that runs elsewhere. Without it the service runs its own. */
  relay?(roster: Roster): TrackerNews;
  warn(text: string): void;
  /** Whether it starts with the emergency stop on. */
  isStopped?: boolean;
  onDispatch?: StationOptions["onDispatch"];
}

/** Everything that a person can ask of a real fleet. The HTTP API is a thin skin over it. */
export class FleetService {
  readonly station: Station;
  readonly maintenance: Maintenance;
  readonly recovery: Recovery;
  private readonly relay: TrackerNews;
  private readonly readyAt: number;
  private planning: AbortController | undefined;
  /** The last mission that brought a map. Its map and defaults serve those that bring none. */
  private missionDefaults: MissionDefaults | undefined;
  /** By id, as the doctor has measured them: how many times as fast as projected the robots plan. */
  private readonly speeds: Map<string, number>;
  private isClosed = false;

  constructor(private readonly options: FleetServiceOptions) {
    const { bus, clock, journal } = options;
    const { name, trackerDelay } = options.fleet();
    const saved = journal?.read();
    this.missionDefaults = journal?.readDefaults();
    this.speeds = journal?.readSpeeds(options.warn) ?? new Map();
    this.station = new Station({
      bus,
      clock,
      fleet: name,
      saved,
      speeds: this.speeds,
      onDispatch: options.onDispatch,
      onChange: () => {
        this.recovery?.noteChange();
        this.remember();
      },
    });
    for (const { id, parked } of saved?.robots ?? []) this.station.roster.recall(id, parked);
    const { roster } = this.station;
    this.relay = options.relay?.(roster) ?? new TrackerRelay(bus, clock, name, trackerDelay, roster);
    this.maintenance = new Maintenance(this.station, () => this.planning !== undefined || this.recovery.isPlanning);
    const helps = {
      plan: options.plan,
      sizeOf: (id: string) => this.limitsOf(id),
      isBusy: () => this.maintenance.busy.length > 0,
      onChange: () => this.remember(),
    };
    this.recovery = new Recovery(this.station, helps, saved?.intent);
    this.readyAt = clock.now() + DISCOVERY;
    if (options.isStopped) this.station.stop();
    this.station.open();
    clock.at(this.readyAt, () => this.keepNotes());
  }

  close(): void {
    this.remember();
    this.drop();
  }

  /** Ends as a killed station does, without a last note. */
  drop(): void {
    this.planning?.abort();
    this.recovery.close();
    this.station.close();
    this.isClosed = true;
  }

  view(): StationView {
    return viewStation(this.station, this.recovery.intent, this.options.fleet(), this.relay);
  }

  /** The map for a mission that brings none. */
  get map(): WorldMap | undefined {
    return this.missionDefaults?.map ?? this.options.fleet().map;
  }

  radiusOf(id: string): number {
    return fillSettings(this.limitsOf(id)).radius;
  }

  /** Plans from where the robots stand, and sends nothing. */
  preview(request: MissionRequest, gone?: AbortSignal): Promise<CheckedPlan> {
    return this.plan(request, gone, async (checked) => checked);
  }

  /** Plans from where the robots stand, and dispatches, unless whoever asked is `gone` by then. */
  async send(request: MissionRequest, gone?: AbortSignal): Promise<MissionView & { bystanders: string[] }> {
    const { obstaclesMoveFor } = this.station;
    if (obstaclesMoveFor > 0 && !request.moving)
      throw new MissionError(
        `the last mission's obstacles may move for ${Math.ceil(obstaclesMoveFor)} s more; wait, or give "moving" anew, empty if they have gone`,
      );
    if (request.replace && !this.station.orders.isStopped) this.halt("cancel");
    return this.plan(request, gone, async (checked, before, lookAgain) => {
      checkUnchanged(before, await lookAgain());
      const { bystanders } = before;
      if (request.map) {
        this.missionDefaults = { map: request.map, defaults: request.defaults };
        this.options.journal?.writeDefaults(this.missionDefaults);
      }
      this.recovery.begin(checked, {
        map: (request.map ?? this.map) as WorldMap,
        moving: checked.scenario.moving?.slice(0, request.moving?.length ?? 0),
        without: request.without,
        sizes: bystanders.map(({ id, radius, margin }) => ({ id, radius, margin })),
        possiblePlaces: bystanders.map(standingAt),
      });
      return { ...(this.view().mission as MissionView), bystanders: bystanders.map(({ id }) => id) };
    });
  }

  /** A stop, a pause and a cancel all end a planning too, or its mission would set off after them. */
  halt(how: "stop" | "pause" | "cancel"): void {
    this.station[how]();
    this.recovery.interrupt(how === "cancel");
    this.planning?.abort();
  }

  release(): void {
    const { station } = this;
    const isStill = [...station.roster.members.values()].every((member) => readinessOf(member, station).isStill);
    station.release(isStill && !this.recovery.isUnderWay);
  }

  /** Measures a parked robot, and plans the lead times of later missions with its processor's speed. */
  async doctor(id: string): Promise<Checkup> {
    const { clock, fleet, journal, warn } = this.options;
    await sleep(clock, this.readyAt - clock.now());
    if (!this.station.roster.members.get(id)?.status && !fleet().robots.some((robot) => robot.id === id))
      throw new InputError(`the station knows of no robot ${show(id)}; giveway status lists those that it knows`);
    const readings = await this.maintenance.examine(id, this.relay);
    if (readings.processor) {
      this.speeds.set(id, readings.processor.speed);
      try {
        journal?.writeSpeeds(this.speeds);
      } catch (error) {
        warn(`the station cannot store the speed of robot ${id}, and would forget it in a restart: ${error}`);
      }
    }
    return { id, ...readings, ...diagnose(readings, fillSettings(this.limitsOf(id))) };
  }

  /** For a robot that has been switched off and taken off the floor. */
  forget(id: string): void {
    const { members } = this.station.roster;
    if (!members.has(id)) throw new MissionError(`the station knows of no robot ${id}`);
    if (members.get(id)?.isOnline) throw new MissionError(`robot ${id} is online; switch it off first`);
    if (this.recovery.isUnderWay) throw new MissionError("a mission is under way; wait for it, or cancel it");
    members.delete(id);
    this.remember();
  }

  private limitsOf(id: string): RobotLimits {
    const fleet = this.options.fleet();
    return {
      ...this.missionDefaults?.defaults,
      ...(fleet.robots.find((robot) => robot.id === id)?.limits ?? fleet.defaults),
    };
  }

  private async plan<Result>(
    given: MissionRequest,
    gone: AbortSignal | undefined,
    use: (checked: CheckedPlan, before: FleetScenario, lookAgain: () => Promise<FleetScenario>) => Promise<Result>,
  ): Promise<Result> {
    const { clock, plan } = this.options;
    if (this.planning) throw new MissionError("another mission is being planned");
    const { busy } = this.maintenance;
    if (busy.length > 0)
      throw new MissionError(`these robots are being updated, calibrated or measured: ${listSome(busy)}`);
    if (this.recovery.isUnderWay) throw new MissionError("a mission is under way; wait for it, or cancel it");
    this.station.checkIdle();
    const { map, defaults } = this.missionDefaults ?? {};
    const request = given.map ? given : { ...given, map, defaults: { ...defaults, ...given.defaults } };
    const planning = new AbortController();
    this.planning = planning;
    gone?.addEventListener("abort", () => planning.abort());
    const { signal } = planning;
    try {
      await sleep(clock, this.readyAt - clock.now());
      const before = await this.awaitScenario(request, signal);
      const { goals, robots: taking } = before.scenario;
      const robots = request.robots ?? taking.map(({ id }) => ({ id }));
      return await use(await plan(before.scenario, signal, { exact: request.exact }), before, () =>
        this.awaitScenario({ ...request, goals, robots }, signal),
      );
    } finally {
      this.planning = undefined;
    }
  }

  /** Tries again for a while, as robots may be just braking. */
  private async awaitScenario(request: MissionRequest, signal: AbortSignal): Promise<FleetScenario> {
    const { clock } = this.options;
    const checkWanted = (): void => {
      if (signal.aborted) throw new MissionError("the mission was called off during its planning");
    };
    for (
      const end = clock.now() + (request.replace ? PATIENCE + SURELY_STOPPED : PATIENCE);
      ;
      await sleep(clock, RETRY)
    ) {
      checkWanted();
      if (!this.options.bus.isConnected) throw new MissionError("the station has lost the broker");
      try {
        const scenario = scenarioFromFleet(request, this.station, this.options.fleet());
        // On a large map that takes seconds, in which a stop may have come.
        await sleep(clock, 0);
        checkWanted();
        return scenario;
      } catch (error) {
        if (!(error instanceof MissionError) || clock.now() > end) throw error;
      }
    }
  }

  private keepNotes(): void {
    if (this.isClosed) return;
    this.remember();
    this.options.clock.at(this.options.clock.now() + NOTE_EVERY, () => this.keepNotes());
  }

  /** A full disk must not keep a stop from the robots. */
  private remember(): void {
    try {
      if (!this.isClosed)
        this.options.journal?.write(this.station, this.recovery?.isUnderWay ? this.recovery.intent : undefined);
    } catch (error) {
      this.options.warn(`the station cannot keep its notes, and would forget the mission in a restart: ${error}`);
    }
  }
}
