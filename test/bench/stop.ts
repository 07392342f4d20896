// How long a stop and the fixes are held up while a real station takes the largest missions.
import { setTimeout as sleep } from "node:timers/promises";
import type { Point } from "../../groundstation/base/geometry/point.ts";
import { MAX_CELLS } from "../../groundstation/model/maps/limits.ts";
import { MOST_GOALS, MOST_ROBOTS } from "../../groundstation/model/scenario/schema.ts";
import { encode } from "../../groundstation/robots/wire.ts";
import { MAX_BODY_MEBIBYTES } from "../../groundstation/station/api/server.ts";
import { MOST_RUNS } from "../../groundstation/station/missions/request.ts";
import { Control } from "../../planner-core/messages.ts";
import { openWorkplace } from "../support/command.ts";
import { CONTROL, StandingFleet } from "../support/standing-fleet.ts";
import { row } from "./table.ts";

/** Milliseconds: the limit, between probes, and the longest wait for anything. */
const [LIMIT, EVERY, LONGEST] = [100, 25, 900_000];
const SIDE = Math.sqrt(MAX_CELLS);
/** About as many as a request can hold. */
const TRIANGLES = 950_000;

interface Case {
  name: string;
  robots: number;
  mission(starts: Point[]): object;
  /** For a request that names robots that are not there. */
  isRefused?: boolean;
}

const rows = (count: number): Point[] =>
  Array.from({ length: count }, (_, at) => [1 + (at % 40), 1 + Math.floor(at / 40)]);
const nearby = (starts: Point[]): Point[] => starts.map(([x, y]) => [x + 0.3, y]);

/** `specks` single cells are blocked, all over its upper nine tenths. */
function grid(specks: number): object {
  const step = specks > 0 ? Math.floor((SIDE * SIDE * 0.9) / specks / 2) * 2 + 1 : 0;
  const blocked = [SIDE * SIDE - specks * step, ...Array.from({ length: specks }, () => [1, step - 1]).flat()];
  return { kind: "grid", columns: SIDE, rows: SIDE, cell: 0.05, origin: [0, 0], yaw: 0, blocked };
}

function triangles(): object {
  const obstacles = Array.from({ length: TRIANGLES }, (_, at) => {
    const [x, y] = [10 + 2 * (at % 1000), 10 + 2 * Math.floor(at / 1000)];
    return [
      [x, y],
      [x + 1, y],
      [x, y + 1],
    ];
  });
  return { size: [2020, 2020], obstacles };
}

const CASES: Case[] = [
  { name: "empty grid", robots: 20, mission: (starts) => ({ map: grid(0), goals: nearby(starts) }) },
  { name: "speckled grid", robots: 20, mission: (starts) => ({ map: grid(MOST_RUNS / 2 - 1), goals: nearby(starts) }) },
  { name: "polygons", robots: 20, mission: (starts) => ({ map: triangles(), goals: nearby(starts) }) },
  { name: "500 robots", robots: 500, mission: (starts) => ({ map: { size: [42, 42] }, goals: nearby(starts) }) },
  {
    name: "longest lists",
    robots: 20,
    isRefused: true,
    mission: () => ({
      map: grid(0),
      robots: rows(MOST_ROBOTS).map((_, at) => ({ id: `r${at}` })),
      goals: rows(MOST_GOALS),
    }),
  },
];

export async function benchStop(): Promise<void> {
  for (const one of CASES) {
    const starts = rows(one.robots);
    // Made beforehand, as this process must be free to measure.
    const body = Buffer.alloc(MAX_BODY_MEBIBYTES * 2 ** 20, " ");
    body.write(JSON.stringify(one.mission(starts)));
    const place = openWorkplace();
    const fleet = await StandingFleet.open(place, starts, "--record", "run.mcap");
    try {
      await measure(one, fleet, body);
    } finally {
      await fleet.close();
      await place.close();
    }
  }
}

async function measure({ name, isRefused }: Case, fleet: StandingFleet, body: Buffer): Promise<void> {
  const worst = { fix: 0, mqtt: 0, http: 0, answer: 0, main: 0 };
  const note = (what: keyof typeof worst, since: number): void => {
    worst[what] = Math.max(worst[what], performance.now() - since);
  };
  // A stop calls the mission off, so all through it there go orders that change nothing. They take a stop's way.
  const probe = Buffer.from(encode(new Float64Array(Control.Size).fill(-1)));
  const probesSent: number[] = [];
  let heardStop: ((number: number) => void) | undefined;
  const stop = async (): Promise<void> => {
    const [began, least] = [performance.now(), Math.max(Date.now() - 1, fleet.orders[Control.Stop] + 1)];
    const heard = new Promise<void>((resolve) => {
      heardStop = (number) => number >= least && resolve();
    });
    await Promise.all([
      heard.then(() => note("http", began)),
      fleet.call("/api/stop", "").then(() => note("answer", began)),
    ]);
  };
  const askMain = async (): Promise<void> => {
    const began = performance.now();
    await fleet.call("/page/chart");
    note("main", began);
  };
  const send = async (expected: number, onSent?: () => void): Promise<void> => {
    const { status, parts } = await fleet.call("/api/mission", body, onSent);
    if (status !== expected) throw new Error(`${name}: ${status} ${Buffer.concat(parts)}`);
  };

  await sleep(4000);
  fleet.onFix = (delay) => note("fix", performance.now() - 1000 * delay);
  fleet.onControl = (numbers) =>
    numbers[0] < 0 ? note("mqtt", probesSent.shift() ?? NaN) : heardStop?.(numbers[Control.Stop]);
  const probing = setInterval(
    () => probesSent.push(performance.now()) && fleet.outsider.publish(CONTROL, probe),
    EVERY,
  );
  const drive = async (): Promise<void> => {
    await send(200);
    await fleet.call("/page/scene");
    // A robot is put down elsewhere, so the station plans anew. The stops begin with that plan's dispatch.
    fleet.places[0] = [0.5, 0.5];
    await new Promise<void>((resolve, reject) => {
      fleet.onDispatch = (mission) => mission > 1 && resolve();
      setTimeout(() => reject(new Error(`${name}: no second plan`)), LONGEST).unref();
    });
    await repeatDuring(
      stop,
      sleep(500).then(() => fleet.call("/page/scene")),
    );
    for (const order of ["cancel", "release"]) await fleet.view(order);
    await sleep(2000);
  };
  const callOff = async (): Promise<void> => {
    let sending: Promise<void> | undefined;
    await new Promise<void>((sent) => {
      sending = send(409, sent);
    });
    await repeatDuring(stop, sending as Promise<void>);
  };
  await repeatDuring(askMain, (isRefused ? send(409) : drive()).then(callOff)).finally(() => clearInterval(probing));

  row(`${name}: worst delay of a fix, ms`, worst.fix, LIMIT, `${name}, fix`);
  row("  of a stop by HTTP, until the robots have it", worst.http, LIMIT, `${name}, stop by HTTP`);
  row("  of orders by MQTT", worst.mqtt, LIMIT, `${name}, stop by MQTT`);
  row("  until the stop's caller has its answer", worst.answer);
  row("  longest wait for the main process", worst.main);
}

/** At least once. */
async function repeatDuring(act: () => Promise<void>, work: Promise<unknown>): Promise<void> {
  let isOver = false;
  const repeat = async (): Promise<void> => {
    do await act().then(() => sleep(EVERY));
    while (!isOver);
  };
  const end = (): void => {
    isOver = true;
  };
  await Promise.all([work.finally(end), repeat()]);
}
