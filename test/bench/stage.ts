// Missions of a chosen shape, in which one robot's traffic is recorded for replay on the real interpreter.
import { generate, parser } from "mqtt-packet";
import { checkPlan } from "../../groundstation/checker/check.ts";
import { unpackTrajectory } from "../../groundstation/coordination/packing.ts";
import { Rehearsal } from "../../groundstation/coordination/rehearsal.ts";
import { findZones } from "../../groundstation/coordination/zones.ts";
import { simulate } from "../../groundstation/simulator/simulate.ts";
import { decode, encode } from "../../groundstation/station/wire.ts";
import { OPEN_FIELD } from "../support/motion.ts";
import { robotAt, routeOf } from "../support/problems.ts";

/** The priorities are the paths' order, and `subject` is the robot that is recorded. */
async function record(paths, order, subject = paths.length - 1) {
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
  const map = OPEN_FIELD;
  const scenario = { map, robots, goals: paths.map((path) => path.at(-1)), rounds: false };
  const plan = { rounds: [round] };
  const verdict = checkPlan(scenario, plan);
  if (verdict.faults.length > 0) throw new Error(verdict.faults[0].message);

  const received = [];
  const onTraffic = (id, direction, bytes, time) => {
    // The replay has a camera of its own, and answers CONNECT and PINGREQ itself.
    const isOwn = Buffer.from(bytes).includes("/fix") || bytes[0] === 0x20 || bytes[0] === 0xd0;
    if (id === robots[subject].id && direction === "received" && !isOwn)
      received.push({ time, bytes: forAnyBoot(bytes) });
  };
  const outcome = await simulate({ scenario, plan, verdict }, { onTraffic });
  if (outcome.failure) throw new Error(outcome.failure);
  const others = round.zones
    .filter(({ higher, lower }) => higher.robot === subject || lower.robot === subject)
    .map(({ higher, lower }) => higher.robot + lower.robot - subject);
  const shape = `${new Set(others).size} neighbours, ${others.length} zones, ${routes[subject].length} segments`;
  return { robots, round, robot: robots[subject], received: withRepeats(received), shape };
}

/** A dispatch names the boot that it is meant for, and the replayed robot has another. */
function forAnyBoot(bytes) {
  let result = bytes;
  const packets = parser().on("packet", (packet) => {
    if (!packet.topic?.endsWith("/dispatch")) return;
    const { boot: _, ...dispatch } = decode(packet.payload);
    result = generate({ ...packet, payload: Buffer.from(encode(dispatch)) });
  });
  packets.parse(Buffer.from(bytes));
  return result;
}

/** A neighbour goes on repeating its progress after the recorded robot stopped listening. The replay may listen longer. */
function withRepeats(received) {
  const topicOf = ({ bytes }) => /giveway.*\/progress/.exec(Buffer.from(bytes).toString("latin1"))?.[0];
  const repeats = received.flatMap((last) => {
    const isNext = (next) => next.time > last.time && next.time < last.time + 5 && topicOf(next) === topicOf(last);
    return topicOf(last) && !received.some(isNext)
      ? [1, 2, 3, 4].map((wait) => ({ ...last, time: last.time + wait }))
      : [];
  });
  // One that has fallen further behind than that hears the rest after the recording's end.
  const lasts = [...new Map(received.filter(topicOf).map((got) => [topicOf(got), got])).values()];
  const end = received.at(-1).time;
  const late = Array.from({ length: 30 }, (_, turn) =>
    lasts.map((last, at) => ({ ...last, time: end + 5 + 3 * (turn + at / lasts.length) })),
  );
  return [...received, ...repeats, ...late.flat()].sort((a, b) => a.time - b.time);
}

/** A robot winds to and fro across twelve lanes: eight of them three times, and four of them four times. */
export function recordCrossings(subject = undefined) {
  const lanes = Array.from({ length: 12 }, (_, lane) => {
    const [x, top] = [0.6 + 0.25 * lane, lane < 4 ? 2.6 : 1.75];
    return [
      [x, -0.5 - 0.3 * lane],
      [x + 0.03, 0.35],
      [x, 1],
      [x, top],
    ];
  });
  const winding = [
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
export async function recordWeave(count, passes) {
  const lanes = Array.from({ length: count }, (_, lane) => [
    [0.3 + 0.17 * lane, -0.3],
    [0.3 + 0.17 * lane, 0.3 * passes],
  ]);
  const ends = [0, 0.45 + 0.17 * count];
  const weave = Array.from({ length: 2 * passes }, (_, at) => [ends[((at + 1) >> 1) % 2], 0.3 * (at >> 1)]);
  const recording = await record([...lanes, weave], "open");
  const received = recording.received.filter(({ bytes }) => !Buffer.from(bytes).includes("/progress"));
  const last = received.findLast(({ bytes }) => Buffer.from(bytes).includes("/trajectory"));
  return { ...recording, received: received.filter(({ time }) => time <= last.time), isCut: true };
}

/** A robot follows four others round bends, so closely that it listens to all four: they drive two abreast. */
export function recordConvoy() {
  const track = (ahead, aside) =>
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
