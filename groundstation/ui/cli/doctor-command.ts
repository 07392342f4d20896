import { findFleet } from "../../robots/fleet/home.ts";
import type { Checkup, FixReadings, ProcessorReadings } from "../../station/doctor/checkup.ts";
import { PROJECTED } from "../../station/doctor/projection.ts";
import { percent, showCount, showFactor, showLength, showSeconds, showSpeed } from "../../station/doctor/units.ts";
import { type RemoteFlags, reachStation } from "./remote.ts";

/** Seconds. On a bad network each of some twenty commands may be repeated for a while. */
const PATIENCE = 300;

type Row = [label: string, text: string];

const RESTARTS = {
  power: "by its power: it was switched on, or its supply dipped",
  asked: "because it was told to",
  crash: "by a crash, or by its watchdog",
};

export async function runDoctor(id: string, flags: RemoteFlags): Promise<void> {
  const client = reachStation(findFleet(flags.fleet), flags);
  if (process.stderr.isTTY) console.error(`Measuring robot ${id} for about half a minute. Let it stand.`);
  const checkup = await client.call<Checkup>("doctor", { id }, PATIENCE);
  const ok = checkup.verdict === "yes";
  console.log(flags.json ? JSON.stringify({ ok, ...checkup }) : describeCheckup(checkup));
  process.exitCode = ok ? 0 : 1;
}

export function describeCheckup(checkup: Checkup): string {
  const { id, firmware, restart, processor, memory, roundTrip, findings } = checkup;
  const toBroker = roundTrip.broker === null ? "" : `${showSeconds(roundTrip.broker)} to the broker at best; `;
  const rows: Row[] = [
    ["firmware", [firmware.version, firmware.program?.slice(0, 8)].filter(Boolean).join(" ") || "not told"],
    ["last restart", restart ? RESTARTS[restart] : "not told by this board or its loader"],
    ...(processor ? processorRows(processor) : [["processor", "not measured"] satisfies Row]),
    ["memory", `${memory.free ?? "unknown"} variables free; a usual mission takes ${memory.needed}`],
    [
      "round trip",
      `${toBroker}${showSeconds(roundTrip.command)} for a command, and ${showSeconds(roundTrip.longest)} at worst`,
    ],
    ...fixRows(checkup),
  ];
  return [
    `Robot ${id}`,
    ...rows.map(([label, text]) => `  ${label.padEnd(14)}${text}`),
    "",
    conclusion(checkup),
    ...findings.flatMap(({ text, change }) => [`- ${text}`, `  ${change}`]),
  ].join("\n");
}

function processorRows({ loopsPerSecond, tick, search, speed, load }: ProcessorReadings): Row[] {
  const against = (seconds: number, projected: number): string =>
    `${showSeconds(seconds)} (projected: ${showSeconds(projected)})`;
  return [
    [
      "processor",
      `${showCount(loopsPerSecond)} loops a second; ${showFactor(speed)} times the projected ESP32's speed`,
    ],
    ["control tick", `${against(tick, PROJECTED.tick)}, so driving would take ${percent(load)} of its time`],
    [
      "slot search",
      search === null ? "left out: it has too little speed or memory" : against(search, PROJECTED.search),
    ],
  ];
}

function fixRows({ fixes, isBlind, tracker }: Checkup): Row[] {
  if (!fixes) return [["fixes", isBlind ? "none needed: it goes by its encoders alone" : "none"]];
  const { count, seconds, age, taken, cycle } = fixes;
  const onBoard = cycle === null ? "" : `; on the robot ${showSeconds(cycle)} until the next is in use`;
  return [
    [
      "fixes",
      `${(count / seconds).toFixed(1)} a second${taken === null ? "" : `; the robot took ${taken} of ${count}`}`,
    ],
    ["their age", `${showSeconds(age)} at the station${onBoard}`],
    ["their noise", describeNoise(fixes)],
    ...(tracker
      ? [
          [
            "tracker",
            `by its own account, a noise of ${showLength(tracker.noise)} and ${tracker.headingNoise.toFixed(3)} rad, and an error of ${showLength(tracker.error)}`,
          ] satisfies Row,
        ]
      : []),
  ];
}

function describeNoise({ noise, headingNoise, misread }: FixReadings): string {
  if (noise === null || headingNoise === null) return "not measured";
  return `${showLength(noise)} and ${headingNoise.toFixed(3)} rad${misread ? `, leaving out ${misread} misread` : ""}`;
}

function conclusion({ id, verdict, maxSpeed, margin, safeSpeed, isBlind }: Checkup): string {
  const task = `at ${showSpeed(maxSpeed)} with a margin of ${showLength(margin)}`;
  if (verdict === "no") return `No: ${id} is not fit to drive ${task}.`;
  if (verdict === "slower") return `Not at full speed: ${id} can drive, but does not keep up ${task}.`;
  if (verdict === "unknown") return `Not known: the readings do not tell whether ${id} can drive ${task}.`;
  if (isBlind)
    return `Yes: ${id} can drive ${task}, for as long as that covers its encoders' drift, which was not measured.`;
  return `Yes: ${id} can drive ${task}. These fixes would do for ${showSpeed(safeSpeed as number)}.`;
}
