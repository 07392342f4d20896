// Takes the readings of one parked robot. The robot times its own code, and the station does the rest.
import type { Measurement } from "../../../planner-core/messages.ts";
import { type Clock, sleep } from "../../base/clock.ts";
import { MissionError } from "../../base/errors.ts";
import { median, quantile } from "../../base/statistics.ts";
import { type Commands, RobotRefusal } from "../mqtt/commands.ts";
import type { TrackerNews } from "../mqtt/relay.ts";
import type { Member, Roster, Sighting } from "../mqtt/roster.ts";
import type { FixReadings, ProcessorReadings, Readings } from "./checkup.ts";
import { noiseOf } from "./fix-noise.ts";
import { PROJECTED, PROJECTED_LOAD } from "./projection.ts";
import { searchProblem } from "./search-problem.ts";

/** Seconds for which the fixes are watched. */
const WATCH = 12;
/** How many round trips are timed, and the least seconds between them. */
const [TRIPS, REST] = [8, 0.15];
/** The loop and the tick are timed so often, and the median counts. */
const TIMINGS = 3;
/** Seconds. Reading the problem takes as long again, and after much more the robot would count as offline. */
const LONGEST_SEARCH = 1.7;
/** Seconds before a question, and before timed work, is asked for again. Quicker repeats would swamp a slow robot. */
const [REPEAT, WORK_REPEAT] = [2, 4];

/** Free variables of 14 bytes that the timings take. A robot that runs out of them needs a restart. */
export const ROOM_FOR = { tick: 950, search: 1500 };

export interface Examination {
  member: Member;
  commands: Commands;
  roster: Roster;
  clock: Clock;
  relay: TrackerNews;
}

export async function examine(examination: Examination): Promise<Readings> {
  const { member } = examination;
  const boot = member.status?.boot;
  const problem = searchProblem();
  const canMeasure = await takesMeasure(examination);
  const roundTrip = await timeRoundTrips(examination, canMeasure);
  const isBlind = member.status?.blind ?? false;
  const fixes = isBlind ? null : await watchFixes(examination, canMeasure);
  const processor = canMeasure && hasRoom(member, "tick") ? await timeProcessor(examination, problem.request) : null;
  // A robot counts its free memory at each command, and the last count had the search problem in it.
  if (canMeasure) await ask(examination, { what: "link" });
  checkPresent(member, boot);
  const { firmware, memory, room, state } = member.status ?? {};
  return {
    firmware: { version: firmware?.version ?? null, program: firmware?.program ?? null, canMeasure },
    restart: firmware?.restart ?? null,
    hasFailed: state === "fault",
    isBlind,
    processor,
    memory: { free: memory ?? null, room: room ?? null, needed: problem.variables },
    roundTrip,
    fixes,
    tracker: (fixes && examination.relay.quality) ?? null,
    trackerFault: (!isBlind && examination.relay.complaintAbout(member)) || null,
  };
}

const hasRoom = ({ status }: Member, work: keyof typeof ROOM_FOR): boolean =>
  (status?.memory ?? Infinity) >= ROOM_FOR[work];

function checkPresent({ id, status, isOnline }: Member, boot: number | undefined): void {
  if (status?.boot !== boot) throw new MissionError(`robot ${id} restarted while it was being measured`);
  if (!isOnline) throw new MissionError(`robot ${id} went offline while it was being measured`);
}

function ask({ member, commands }: Examination, request: Measurement, repeat = REPEAT): Promise<unknown> {
  const boot = member.status?.boot;
  return commands.ask(member, "measure", request, () => checkPresent(member, boot), repeat);
}

/** Lets the robot make up the ticks that it has missed while it was busy. */
const rest = (clock: Clock, busy: number): Promise<void> => sleep(clock, Math.min(Math.max(REST, busy), REPEAT));

async function askSeconds(examination: Examination, request: Measurement): Promise<number> {
  const { clock } = examination;
  const began = clock.now();
  const seconds = await ask(examination, request, WORK_REPEAT);
  await rest(clock, clock.now() - began);
  if (typeof seconds === "number" && seconds > 0 && seconds < Infinity) return seconds;
  throw new MissionError(`robot ${examination.member.id} gave no time for its ${request.what}`);
}

function takesMeasure(examination: Examination): Promise<boolean> {
  return ask(examination, { what: "link" }).then(
    () => true,
    (error: unknown) => {
      if (error instanceof RobotRefusal) return false;
      throw error;
    },
  );
}

async function timeRoundTrips(examination: Examination, canMeasure: boolean): Promise<Readings["roundTrip"]> {
  const { member, commands, clock } = examination;
  const trips: number[] = [];
  let answer: unknown;
  while (trips.length < TRIPS) {
    await rest(clock, trips.at(-1) ?? 0);
    const began = clock.now();
    // Every firmware answers `edges`, and does nothing else for it.
    answer = await (canMeasure ? ask(examination, { what: "link" }) : commands.ask(member, "edges"));
    trips.push(clock.now() - began);
  }
  const broker = canMeasure && Number.isFinite(answer) ? (answer as number) : null;
  return { broker, command: median(trips), longest: Math.max(...trips) };
}

async function watchFixes(examination: Examination, canMeasure: boolean): Promise<FixReadings | null> {
  const { member, roster, clock } = examination;
  if (canMeasure) await ask(examination, { what: "watch" });
  const began = clock.now();
  const seen: (Sighting & { heardAt: number })[] = [];
  const leave = roster.onFix((of, sighting) => of === member && seen.push({ ...sighting, heardAt: clock.now() }));
  await sleep(clock, WATCH);
  leave();
  const times = [began, ...seen.map(({ heardAt }) => heardAt), clock.now()];
  const answer = canMeasure && (await ask(examination, { what: "ages" }));
  if (seen.length === 0) return null;
  // The first picture has waited through the commands before the watch.
  const ages = Array.isArray(answer) ? answer.slice(1).filter(Number.isFinite) : [];
  return {
    count: seen.length,
    seconds: WATCH,
    longestGap: Math.max(...times.slice(1).map((time, at) => time - times[at])),
    age: median(seen.map(({ at, heardAt }) => heardAt - at)),
    ...noiseOf(seen),
    // Its watch is a little longer than the station's.
    taken: Array.isArray(answer) ? Math.min(answer.length, seen.length) : null,
    cycle: ages.length > 0 ? quantile(ages, 0.8) : null,
  };
}

async function timeProcessor(examination: Examination, request: Measurement): Promise<ProcessorReadings> {
  const time = async (what: "loop" | "tick"): Promise<number> => {
    const times: number[] = [];
    while (times.length < TIMINGS) times.push(await askSeconds(examination, { what }));
    return median(times);
  };
  const loop = await time("loop");
  const tick = await time("tick");
  const tickSpeed = PROJECTED.tick / tick;
  const isQuick = PROJECTED.search / tickSpeed <= LONGEST_SEARCH;
  const search = isQuick && hasRoom(examination.member, "search") ? await askSeconds(examination, request) : null;
  return {
    loopsPerSecond: 1 / loop,
    tick,
    search,
    speed: search === null ? tickSpeed : PROJECTED.search / search,
    load: PROJECTED_LOAD / tickSpeed,
  };
}
