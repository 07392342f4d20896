// Work on one parked robot: placing it, calibration pulses, the doctor's readings, and new settings or programs.

import { wrap } from "../../../planner-core/math.ts";
import { Pose as Field } from "../../../planner-core/messages.ts";
import { sleep, until } from "../../base/clock.ts";
import { MissionError } from "../../base/errors.ts";
import type { Pose } from "../../base/geometry/point.ts";
import { programOf, storedJson, updateParts } from "../../robots/flash/program.ts";
import type { Readings } from "../doctor/checkup.ts";
import { examine } from "../doctor/examine.ts";
import { Commands } from "../mqtt/commands.ts";
import type { TrackerNews } from "../mqtt/relay.ts";
import { type Member, STALE } from "../mqtt/roster.ts";
import type { Station } from "../mqtt/station.ts";
import { isParked } from "../mqtt/statuses.ts";

/** Seconds: for a robot to restart and connect, or else to give up an update and connect with its old program. */
const RETURN = 100;
/** Seconds: for a body to come to rest and be pictured there, and over which those pictures are averaged. */
const SETTLE = 0.8;
const EXPOSURE = 1.3;
/** A pulse begins at this share of the time from its command to the reply. After so many seconds, that tells too little. */
const [STARTS_AT, SLOW_TRIP] = [0.5, 0.4];

export interface PulseResult {
  edges?: [number, number];
  before?: Pose;
  after?: Pose;
  /** The pictures in between, with their seconds from the pulse's start. */
  during?: { time: number; heading: number }[];
}

export class Maintenance {
  private readonly commands: Commands;
  private readonly inHand = new Set<string>();

  constructor(
    private readonly station: Station,
    private readonly isPlanning: () => boolean,
  ) {
    const { bus, clock, fleet } = station.options;
    this.commands = new Commands(bus, clock, fleet);
  }

  /** The robots that are being worked on. */
  get busy(): string[] {
    return [...this.inHand];
  }

  place(id: string, { x, y, heading }: Pose): Promise<void> {
    return this.workOn(id, async (member) => void (await this.commands.ask(member, "place", [x, y, heading])));
  }

  /** Runs the motors for a moment, and tells what the encoders and the tracker made of it. */
  pulse(id: string, left: number, right: number, seconds: number): Promise<PulseResult> {
    return this.workOn(id, async (member) => {
      const { roster, orders, options } = this.station;
      const { clock } = options;
      const readiness = orders.numbers.join();
      const checkOrders = (): void => {
        if (orders.numbers.join() !== readiness) throw new MissionError(`robot ${id} was stopped in mid-pulse`);
      };
      // The tracker's pictures, with headings that count whole turns.
      const pictures: (Pose & { at: number })[] = [];
      const leave = roster.onFix((seen, sighting) => {
        const last = pictures.at(-1)?.heading ?? sighting.heading;
        if (seen === member) pictures.push({ ...sighting, heading: last + wrap(sighting.heading - last) });
      });
      const photograph = async (): Promise<Pose | undefined> => {
        const from = clock.now();
        if ((member.tracked?.at ?? -Infinity) < from - STALE) return undefined;
        await sleep(clock, EXPOSURE);
        return meanOf(pictures.filter(({ at }) => at > from - SETTLE / 2));
      };
      const count = async (): Promise<number[]> => {
        const edges = await this.commands.ask(member, "edges");
        return Array.isArray(edges) && edges.length === 2 && edges.every(Number.isFinite) ? edges : [];
      };
      try {
        const [before, first] = [await photograph(), await count()];
        // Even if the robot falls silent, nobody knows any more where it stands.
        const forget = (): void =>
          void Object.assign(member, { believed: undefined, parkedSince: clock.now() + seconds });
        const asked = clock.now();
        await this.commands.ask(member, "pulse", [left, right, seconds], checkOrders).finally(forget);
        const trip = clock.now() - asked;
        const began = asked + STARTS_AT * trip;
        await sleep(clock, seconds + SETTLE);
        checkOrders();
        const during = pictures
          .filter(({ at }) => at > asked)
          .map(({ at, heading }) => ({ time: at - began, heading }));
        const [after, last] = [await photograph(), await count()];
        return {
          edges: first.length && last.length ? [last[0] - first[0], last[1] - first[1]] : undefined,
          ...(before && after && { before, after }),
          ...(before && after && trip < SLOW_TRIP && { during }),
        };
      } finally {
        leave();
      }
    });
  }

  /** Takes the doctor's readings. The motors stay off. */
  examine(id: string, relay: TrackerNews): Promise<Readings> {
    const { roster, options } = this.station;
    const { commands } = this;
    return this.workOn(id, (member) => examine({ member, commands, roster, clock: options.clock, relay }));
  }

  /** Replaces the robot's hardware settings, and restarts it with them. */
  setBody(id: string, body: object): Promise<void> {
    return this.workOn(id, async (member) => {
      await this.commands.ask(member, "body", storedJson(body));
      await this.restart(member);
    });
  }

  /** Gives false if the robot runs this program already. */
  update(id: string, bundle: string): Promise<boolean> {
    return this.workOn(id, async (member) => {
      const program = programOf(bundle);
      const runsIt = (): boolean => {
        const running = member.status?.firmware?.program;
        return running === program.seal.program;
      };
      const isNew = !runsIt();
      if (isNew) {
        for (const part of updateParts(program)) await this.commands.ask(member, "part", part);
        await this.restart(member);
        if (!runsIt())
          throw new MissionError(`robot ${id}: the new program did not start, so it runs the old one again`);
      }
      // That it takes this command shows that it can be updated again.
      if (member.status?.firmware?.trial) await this.commands.ask(member, "confirm");
      return isNew;
    });
  }

  private async restart(member: Member): Promise<void> {
    const { boot, blind, pose } = member.status ?? {};
    await this.commands.ask(member, "restart").catch(() => {
      // Its reply may be lost, and its repeat too late. Its status will tell.
    });
    const isBack = (): boolean => member.isOnline && member.status?.boot !== boot;
    if (!(await until(this.station.options.clock, RETURN, isBack))) {
      throw new MissionError(`robot ${member.id} has not come back from its restart in ${RETURN} s`);
    }
    // It has stood still, and has only forgotten where.
    if (blind && member.status?.blind && pose && pose[Field.Age] < STALE) {
      await this.commands.ask(member, "place", [...pose.subarray(0, Field.Age)]);
    }
  }

  private async workOn<Result>(id: string, work: (member: Member) => Promise<Result>): Promise<Result> {
    const member = this.station.roster.members.get(id);
    if (!member?.isOnline) throw new MissionError(`robot ${id} is offline`);
    if (this.station.isUnderWay || this.isPlanning() || !isParked(member.state)) {
      throw new MissionError(`robot ${id} is not parked: a mission is under way; wait for it, or cancel it`);
    }
    if (this.inHand.has(id)) throw new MissionError(`robot ${id} is busy with another request`);
    this.inHand.add(id);
    try {
      return await work(member);
    } finally {
      this.inHand.delete(id);
    }
  }
}

function meanOf(poses: Pose[]): Pose | undefined {
  const mean = (key: keyof Pose): number => poses.reduce((sum, pose) => sum + pose[key], 0) / poses.length;
  return poses.length > 0 ? { x: mean("x"), y: mean("y"), heading: mean("heading") } : undefined;
}
