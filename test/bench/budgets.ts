// The robot's budgets, on the real interpreter.
import { fileURLToPath } from "node:url";
import { buildForBoard } from "../../groundstation/robots/build/boards.ts";
import { bundleFirmware, MOST_BYTES } from "../../groundstation/robots/build/bundle.ts";
import { LOOPS_PER_SECOND } from "../../groundstation/robots/espruino/sandbox.ts";
import { dispatchRound } from "../../groundstation/station/mqtt/dispatch.ts";
import { Rig } from "../groundstation/robots/espruino/rig.ts";
import { asSent, problemFiles, randomProblem } from "../support/problems.ts";
import { type Callback, peakVariables, runFromRam, type Subject, timeCallbacks } from "./replay.ts";
import { type Received, type Recording, recordConvoy, recordCrossings, recordWeave } from "./stage.ts";
import { mean, median, row, skipRow } from "./table.ts";

/** Seconds. */
const WINDOW = 3;
/** Bytes of a variable on an ESP32. A build with larger ones needs fewer of them. */
const ESP32_BLOCK = 14;
/** Lanes, and how often they are crossed. */
const WEAVES = [
  [1, 1],
  [40, 1],
  [1, 12],
  [20, 3],
];

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

export async function benchBudgets(): Promise<void> {
  const firmware = await buildForBoard("esp32");
  row("bundle for the ESP32, bytes", firmware.length, MOST_BYTES, "bundle");

  const { searches, metered } = await timeSlotSearches();
  row("slot search, loops, mean of 30 (8 neighbours, 20 zones)", mean(searches), 4000, "slot search, mean");
  row("  worst", Math.max(...searches), 4000, "slot search, worst");
  row("  mean as the simulator's sandbox counts it", mean(metered));
  await benchPositions(firmware, ["camera"]);
}

export async function benchEncoders(): Promise<void> {
  await benchPositions(await buildForBoard("esp32"), ["encoders", "both"]);
}

async function benchPositions(firmware: string, positions: Subject["position"][]): Promise<void> {
  for (const [lanes, passes] of WEAVES) {
    const recording = await recordWeave(lanes, passes);
    const { forMission } = await peakVariables({ firmware, position: positions[0] }, recording);
    const need = dispatchRound("sim", recording.robots, recording.round, 1).needs.get(recording.robot.id);
    if (!need) throw new Error("the station has no estimate for the recorded robot");
    row(
      `a mission's variables, against the estimate (${recording.shape})`,
      forMission,
      need.peak,
      `${positions[0]}, estimate for ${lanes} by ${passes} crossings`,
    );
  }

  // Heard late, a lower-priority neighbour's decisions find the robot driving.
  const lane = await recordCrossings(0);
  const isDecision = ({ bytes }: Received) => Buffer.from(bytes).includes("/trajectory");
  lane.received = lane.received
    .map((got) => (isDecision(got) ? { ...got, time: got.time + 2.5 } : got))
    .sort((a, b) => a.time - b.time);
  const recordings = { crossings: await recordCrossings(), convoy: await recordConvoy(), lane };
  for (const position of positions) {
    console.log(`  position: ${position}`);
    await benchMissions({ firmware, position }, recordings);
  }
}

async function benchMissions(
  subject: Subject,
  { crossings, convoy, lane }: Record<"crossings" | "convoy" | "lane", Recording>,
): Promise<void> {
  const variablesId = (bytes: number) => `${subject.position}, variables of ${bytes} bytes`;
  const { peak, blockSize } = await peakVariables(subject, crossings);
  row(`  peak variables of ${blockSize} bytes (${crossings.shape})`, peak, 2500, variablesId(blockSize));
  if (blockSize !== ESP32_BLOCK) skipRow(variablesId(ESP32_BLOCK), "needs a 32-bit build in GIVEWAY_ESPRUINO_14");

  const following = await timeCallbacks(subject, convoy);
  const windows = windowsOf(following);
  // Only the time in which all four neighbours are heard counts, so that a quiet start and end do not flatter.
  const mostReports = Math.max(...windows.map((window) => window.reports));
  const heard = windows.filter((window) => window.reports >= 0.7 * mostReports);
  row(
    `  driving, loops a second (${convoy.shape})`,
    mean(heard.map((window) => window.loops)),
    2400,
    `${subject.position}, driving`,
  );
  row("    neighbours' reports a second", mean(heard.map((window) => window.reports)));
  row(`    busiest ${WINDOW} s`, Math.max(...windows.map((window) => window.loops)));
  const others = [...(await timeCallbacks(subject, crossings)), ...(await timeCallbacks(subject, lane))];
  const turning = [...following, ...others].filter((event) => event.isTurning);
  row(
    "  longest callback while the wheels turn, loops",
    Math.max(...turning.map((event) => event.loops)),
    200,
    `${subject.position}, longest callback`,
  );
}

async function timeSlotSearches(): Promise<{ searches: number[]; metered: number[] }> {
  const problems = Array.from({ length: 30 }, (_, seed) => asSent(randomProblem(seed, { neighbours: 8, zones: 20 })));
  const program = await bundleFirmware(pathOf("../support/solve-on-espruino.ts"));
  const lines = await runFromRam(`require("Storage").timeLoop=timeLoop;${program}`, problemFiles(problems));
  const rig = new Rig(`require("Storage").timeLoop=()=>1/${LOOPS_PER_SECOND};${program}`, {
    storage: problemFiles(problems),
  });
  const loopsOf = (line: string) => median(JSON.parse(line).loops);
  return { searches: lines.map(loopsOf), metered: rig.runUntil(1e4).lines.map(loopsOf) };
}

function windowsOf(events: Callback[]): { loops: number; reports: number }[] {
  return events
    .filter((first) => first.isTurning)
    .map((first) => events.filter(({ time }) => time >= first.time && time < first.time + WINDOW - 1e-3))
    .map((within) => ({
      loops: within.reduce((sum, event) => sum + event.loops, 0) / WINDOW,
      reports: within.filter((event) => event.isReport).length / WINDOW,
    }));
}
