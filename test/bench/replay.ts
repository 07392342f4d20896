import { readFileSync } from "node:fs";
import { parse } from "acorn";
import { ancestor } from "acorn-walk";
import { transformSync } from "esbuild";
import { generate } from "mqtt-packet";
import type { Robot } from "../../groundstation/model/scenario/scenario.ts";
import { findInterpreter } from "../../groundstation/robots/espruino/interpreter.ts";
import type { Hardware } from "../../groundstation/robots/fleet/hardware.ts";
import { encode, topicOf } from "../../groundstation/robots/wire.ts";
import { FIX_INTERVAL, Fix } from "../../planner-core/messages.ts";
import { hardwareOf } from "../boards/track.ts";
import { runOnEspruino } from "../support/espruino.ts";
import type { Recording } from "./stage.ts";
import { median } from "./table.ts";

const REPEATS = 7;

/** A 32-bit build, whose variables have 14 bytes as an ESP32's do. Without one, memory is counted on the usual build. */
const SMALL_BLOCKS = findInterpreter(process.env.GIVEWAY_ESPRUINO_14 || "espruino-linux-14");

/** An ESP32's program, and its setting. */
export interface Subject {
  firmware: string;
  position: Hardware["position"];
}

export interface Callback {
  time: number;
  isTurning: boolean;
  /** Whether it brought a neighbour's progress. */
  isReport: boolean;
  loops: number;
}

/** Counts of variables, which are `blockSize` bytes each. */
interface Memory {
  peak: number;
  forMission: number;
  blockSize: number;
}

/** The numbers that replay.espruino.js prints. */
interface Run extends Memory {
  events: number[][];
  dispatch: number;
  timeout: number;
}

type Files = Record<string, string>;

/** Defines `timeLoop(n)`: the seconds of one loop, the unit of the budgets. It is in RAM, like the timed code. */
const TIME_LOOP = `var timeLoop=eval(E.toFlatString(
  "(function(clock){function f(n){for (var i = 0; i < n; i++);}return function(n){var t=clock();f(n);return(clock()-t)/n}})"
))(getTime);`;

/** Runs a program from RAM. The Linux build reads Storage through a file, which a board does not. */
export const runFromRam = (program: string, files: Files, command?: string): Promise<string[]> =>
  runOnEspruino(`${TIME_LOOP}eval(E.toFlatString(require("Storage").read("program")))`, { ...files, program }, command);

const binary = (view: ArrayBufferView): string =>
  Buffer.from(view.buffer, view.byteOffset, view.byteLength).toString("latin1");

const publish = (topic: string, payload: Buffer): Buffer =>
  generate({ cmd: "publish", topic, payload, qos: 0, dup: false, retain: false });

/** Seconds. A board joins its network before it connects, so the recording begins this much later. */
const JOINING = 1.1;

function boardFiles(position: Subject["position"], { id, start, heading }: Robot): Files {
  const { body } = hardwareOf({ position });
  body.left.inputs = [0, 4];
  body.right.inputs = [8, 12];
  const payload = Buffer.from(encode({ id: 1, verb: "place", value: [...start, heading], boot: 0.1 }));
  const place = publish(topicOf("sim", id, "command"), payload);
  return {
    "body.json": JSON.stringify(body),
    ...(position === "encoders" && { place: binary(place.subarray(0, -8)) }),
  };
}

async function replay(
  { firmware, position }: Subject,
  { robot, received, isCut }: Recording,
  watchesMemory = false,
): Promise<Run> {
  const source = readFileSync(new URL("replay.espruino.js", import.meta.url), "utf8");
  const [x, y] = robot.start;
  const payload = Buffer.from(encode(new Float64Array(Fix.Size)));
  const fix = publish(topicOf("sim", robot.id, "fix"), payload);
  let end = 0;
  const files = {
    firmware,
    times: binary(Float32Array.from(received, ({ time }) => time + JOINING)),
    ends: binary(Uint32Array.from(received, ({ bytes }) => (end += bytes.length))),
    traffic: binary(Buffer.concat(received.map(({ bytes }) => bytes))),
    "giveway.json": JSON.stringify({ version: 1, fleet: "sim", id: robot.id, host: "broker", port: 1883 }),
    "start.json": JSON.stringify({ x, y, heading: robot.heading, frame: FIX_INTERVAL }),
    "fix-header.json": JSON.stringify([...fix.subarray(0, -8 * Fix.Size)]),
    ...boardFiles(position, robot),
    ...(isCut && { cut: "1" }),
    ...(watchesMemory && { memory: "1" }),
  };
  const program = `(()=>{${transformSync(source, { minifyWhitespace: true }).code}})()`;
  const lines = await runFromRam(program, files, watchesMemory ? SMALL_BLOCKS : undefined);
  const numbers = (word: string) =>
    lines.filter((line) => line.startsWith(word)).map((line) => line.split(" ").slice(1).map(Number));
  if (!lines.includes(isCut ? "driving" : "arrived")) throw new Error("the robot did not arrive in the replay");
  const [[dispatch, peak, blockSize, forMission, timeout]] = numbers("done ");
  return { events: numbers("event "), dispatch, timeout, peak, blockSize, forMission };
}

/** Each event with the median of its loops in these runs. A rising edge has two dispatches: its own and the falling one's. */
function eventsOf(runs: Run[]): Callback[] {
  const dispatch = median(runs.map((run) => run.dispatch));
  const timeout = median(runs.map((run) => run.timeout));
  return runs[0].events.map(([time, , isTurning, isReport, isEdge, timeouts], index) => ({
    time,
    isTurning: isTurning === 1,
    isReport: isReport === 1,
    loops: median(runs.map((run) => run.events[index][1] + dispatch * (1 + isEdge) + timeout * timeouts)),
  }));
}

/** Each callback's loops: the median of several runs. */
export async function timeCallbacks(subject: Subject, recording: Recording): Promise<Callback[]> {
  const runs: Run[] = [];
  for (let run = 0; run < REPEATS; run++) runs.push(await replay(subject, recording));
  return eventsOf(runs);
}

/** The most variables in use, looked at around the last statement of every block outside a loop. */
export async function peakVariables({ firmware, position }: Subject, recording: Recording): Promise<Memory> {
  const places: number[] = [];
  ancestor(parse(firmware, { ecmaVersion: "latest" }), {
    BlockStatement(block, _state, ancestors) {
      const isInLoop = ancestors.some((node) => /^(For|While|DoWhile)/.test(node.type));
      if (!isInLoop) places.push(...block.body.slice(-1).map((statement) => statement.start), block.end - 1);
    },
  });
  let sampled = firmware;
  for (const at of places.sort((a, b) => b - a)) sampled = `${sampled.slice(0, at)};sample();${sampled.slice(at)}`;
  const { peak, blockSize, forMission } = await replay({ firmware: sampled, position }, recording, true);
  const [atBoot] = await runOnEspruino("print(process.memory().usage);quit()", {}, SMALL_BLOCKS);
  return { peak: peak + Number(atBoot), blockSize, forMission };
}
