// Missions of a chosen shape, in which one robot's traffic is recorded for replay on the real interpreter.

import { generate, parser } from "mqtt-packet";
import type { Point } from "../../groundstation/base/geometry/point.ts";
import type { PassingOrder, Round } from "../../groundstation/model/plan/plan.ts";
import type { Robot, Scenario } from "../../groundstation/model/scenario/scenario.ts";
import { unpackTrajectory } from "../../groundstation/planning/coordination/packing.ts";
import { Rehearsal } from "../../groundstation/planning/coordination/rehearsal.ts";
import { findZones } from "../../groundstation/planning/coordination/zones.ts";
import { passChecker } from "../../groundstation/planning/plan-mission.ts";
import { decode, encode } from "../../groundstation/robots/wire.ts";
import { type SimulationOptions, simulate } from "../../groundstation/simulation/simulator/simulate.ts";
import type { Dispatch } from "../../planner-core/messages.ts";
import { OPEN_FIELD } from "../support/motion.ts";
import { robotAt, routeOf } from "../support/problems.ts";

/** A packet that a robot got, and when. */
export interface Received {
  time: number;
  bytes: Uint8Array;
}

export interface Recording {
  robots: Robot[];
  round: Round;
  /** The one that is recorded. */
  robot: Robot;
  received: Received[];
  /** Its neighbours, zones and segments, in words. */
  shape: string;
  /** Whether it ends as the robot sets off. */
  isCut?: boolean;
}

/** The priorities are the paths' order, and `subject` is the robot that is recorded. */
async function record(paths: Point[][], order: PassingOrder, subject = paths.length - 1): Promise<Recording> {
  const robots = paths.map((path, index) => robotAt(`robot-${index}`, path[0]));
  const everyone = [...robots.keys()];
  const routes = robots.map((robot, index) => routeOf(robot, paths[index]));
  const zones = findZones(routes, robots).map(([higher, lower]) => ({ higher, lower, order }));
  const legs = new Rehearsal(robots, routes).run(everyone, zones, []).map((trajectory, robot) => ({
    goal: robot,
    priority: robot,
    route: routes[robot],
    trajectory: unpackTrajectory(trajectory),
  }));
  const round = { legs, zones, holds: [] };
  const goals = paths.map((path) => path[path.length - 1]);
  const scenario: Scenario = { map: OPEN_FIELD, robots, goals, objective: "makespan", roadmap: "auto", rounds: false };
  const checked = passChecker(scenario, { rounds: [round] }, performance.now());

  const received: Received[] = [];
  const onTraffic: SimulationOptions["onTraffic"] = (id, direction, bytes, time) => {
    // The replay has a camera of its own, and answers CONNECT and PINGREQ itself.
    const isOwn = Buffer.from(bytes).includes("/fix") || bytes[0] === 0x20 || bytes[0] === 0xd0;
    if (id === robots[subject].id && direction === "received" && !isOwn)
      received.push({ time, bytes: forAnyBoot(bytes) });
  };
  const outcome = await simulate(checked, { onTraffic });
  if (outcome.failure) throw new Error(outcome.failure);
  const others = round.zones
    .filter(({ higher, lower }) => higher.robot === subject || lower.robot === subject)
    .map(({ higher, lower }) => higher.robot + lower.robot - subject);
  const shape = `${new Set(others).size} neighbours, ${others.length} zones, ${routes[subject].length} segments`;
  return { robots, round, robot: robots[subject], received: withRepeats(received), shape };
}

/** A dispatch names the boot that it is meant for, and the replayed robot has another. */
function forAnyBoot(bytes: Uint8Array): Uint8Array {
  let result = bytes;
  const packets = parser().on("packet", (packet) => {
    if (packet.cmd !== "publish" || !packet.topic.endsWith("/dispatch")) return;
    const { boot: _, ...dispatch } = decode(Buffer.from(packet.payload)) as Dispatch;
    result = generate({ ...packet, payload: Buffer.from(encode(dispatch)) });
  });
  packets.parse(Buffer.from(bytes));
  return result;
}

/** A neighbour goes on repeating its progress after the recorded robot stopped listening. The replay may listen longer. */
function withRepeats(received: Received[]): Received[] {
  const topicOf = ({ bytes }: Received) => /giveway.*\/progress/.exec(Buffer.from(bytes).toString("latin1"))?.[0];
  const repeats = received.flatMap((last) => {
    const isNext = (next: Received) =>
      next.time > last.time && next.time < last.time + 5 && topicOf(next) === topicOf(last);
    return topicOf(last) && !received.some(isNext)
      ? [1, 2, 3, 4].map((wait) => ({ ...last, time: last.time + wait }))
      : [];
  });
  // One that has fallen further behind than that hears the rest after the recording's end.
  const lasts = [...new Map(received.filter(topicOf).map((got) => [topicOf(got), got])).values()];
  const end = received[received.length - 1].time;
  const late = Array.from({ length: 30 }, (_, turn) =>
    lasts.map((last, at) => ({ ...last, time: end + 5 + 3 * (turn + at / lasts.length) })),
  );
  return [...received, ...repeats, ...late.flat()].sort((a, b) => a.time - b.time);
}

/** A robot winds to and fro across twelve lanes: eight of them three times, and four of them four times. */
export function recordCrossings(subject?: number): Promise<Recording> {
  const lanes = Array.from({ length: 12 }, (_, lane): Point[] => {
    const [x, top] = [0.6 + 0.25 * lane, lane < 4 ? 2.6 : 1.75];
    return [
      [x, -0.5 - 0.3 * lane],
      [x + 0.03, 0.35],
      [x, 1],
      [x, top],
    ];
  });
  const winding: Point[] = [
    [0, 0],
    [4, 0],
    [4, 0.7],
    [0, 0.7],
    [0, 1.4],
    [4, 1.4],
    [4, 2.1],
    [0, 2.1],
  ];
  return record([...lanes, winding], "open", subject);
}

/** A robot crosses so many lanes so many times. Only its planning is kept, as that is when it needs most memory. */
export async function recordWeave(count: number, passes: number): Promise<Recording> {
  const lanes = Array.from({ length: count }, (_, lane): Point[] => [
    [0.3 + 0.17 * lane, -0.3],
    [0.3 + 0.17 * lane, 0.3 * passes],
  ]);
  const ends = [0, 0.45 + 0.17 * count];
  const weave = Array.from({ length: 2 * passes }, (_, at): Point => [ends[((at + 1) >> 1) % 2], 0.3 * (at >> 1)]);
  const recording = await record([...lanes, weave], "open");
  const received = recording.received.filter(({ bytes }) => !Buffer.from(bytes).includes("/progress"));
  const last = received.findLast(({ bytes }) => Buffer.from(bytes).includes("/trajectory"));
  if (!last) throw new Error("the robot heard no trajectory");
  return { ...recording, received: received.filter(({ time }) => time <= last.time), isCut: true };
}

/** A robot follows four others round bends, so closely that it listens to all four: they drive two abreast. */
export function recordConvoy(): Promise<Recording> {
  const track = (ahead: number, aside: number): Point[] =>
    [
      [ahead, 0],
      [1.5, 0],
      [2.3, 0.5],
      [3.1, 0],
      [3.9, 0.5],
      [5 + ahead, 0.5],
    ].map(([x, y]) => [x, y + aside]);
  return record([track(0.4, 0.11), track(0.4, -0.11), track(0.17, 0.11), track(0.17, -0.11), track(0, 0)], "higher");
}
