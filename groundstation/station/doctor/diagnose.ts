// From a robot's readings to whether it can drive at its speed and margin, and what to change.
import { type Diagnosis, type Finding, type Readings, VERDICTS } from "./checkup.ts";
import { judgeTracking, type Limits } from "./judge-tracking.ts";
import { percent, showSeconds } from "./units.ts";

/** Shares of the processor's time. From the first on, a simulated convoy begins to lose time. */
const [BUSY, FULL] = [0.85, 1];
/** Seconds: a round trip that healthy Wi-Fi beats easily, and how much later than usual a repeated command is answered. */
const [SLOW_TRIP, LATE_ANSWER] = [0.1, 0.5];

export function diagnose(readings: Readings, limits: Limits): Diagnosis {
  const { safeSpeed, findings: tracking } = judgeTracking(readings, limits);
  const rank = ({ verdict }: Finding): number => VERDICTS.indexOf(verdict);
  const findings = [judgeFirmware, judgeRestart, judgeProcessor, judgeMemory, judgeNetwork]
    .flatMap((judge) => judge(readings) ?? [])
    .concat(tracking)
    .sort((a, b) => rank(b) - rank(a));
  const { maxSpeed, margin } = limits;
  return { verdict: findings[0]?.verdict ?? "yes", maxSpeed, margin, safeSpeed, findings };
}

function judgeFirmware({ hasFailed, firmware }: Readings): Finding | undefined {
  const about = "firmware";
  if (hasFailed) {
    const change = "Read the error on its USB console, and switch it off and on.";
    return { about, verdict: "no", text: "Its program has failed.", change };
  }
  if (firmware.canMeasure) return undefined;
  const text = "Its firmware cannot time itself, so its processor and the fixes' age on board were not measured.";
  return { about, verdict: "unknown", text, change: "Run giveway update, and then the doctor again." };
}

function judgeRestart({ restart }: Readings): Finding | undefined {
  if (restart !== "crash") return undefined;
  return {
    about: "restart",
    verdict: "yes",
    text: "It last restarted by a crash or by its watchdog.",
    change: "If that happens again, read its USB console, and check its supply while the motors start.",
  };
}

function judgeProcessor({ processor }: Readings): Finding | undefined {
  if (!processor || processor.load <= BUSY) return undefined;
  const isFull = processor.load > FULL;
  const outcome = isFull ? "it would fall behind its control ticks and fixes" : "it will lose time in a crowd";
  return {
    about: "processor",
    verdict: isFull ? "no" : "slower",
    text: `Driving among four neighbours would take ${percent(processor.load)} of its processor, so ${outcome}.`,
    change: "Use a faster chip, such as an ESP32 or ESP32-S3 at 240 MHz. A lower maxSpeed does not lighten the load.",
  };
}

function judgeMemory({ memory: { free, room, needed }, firmware }: Readings): Finding | undefined {
  const about = "memory";
  if (room !== null && room < needed) {
    return {
      about,
      verdict: "no",
      text: `It has ${room} variables for a mission, and a usual one takes ${needed}. The station refuses what does not fit.`,
      change:
        "Use a chip with more memory, or less code of your own. Bluetooth must be off, as giveway flash leaves it.",
    };
  }
  // Older firmware still holds its last mission.
  if (!firmware.canMeasure || free === null || free >= needed) return undefined;
  const text = `Only ${free} variables are free without a mission, and a usual one takes ${needed}.`;
  return { about, verdict: "no", text, change: "Switch it off and on. Espruino may lose memory at each Wi-Fi drop." };
}

function judgeNetwork({ roundTrip: { broker, command, longest } }: Readings): Finding | undefined {
  const text =
    broker !== null && broker > SLOW_TRIP
      ? `Its quickest round trip to the broker takes ${showSeconds(broker)}.`
      : longest > command + LATE_ANSWER && `A command was lost or held up: its answer took ${showSeconds(longest)}.`;
  const change = "Move the access point nearer, choose a free channel, and put the station on a cable.";
  // What that does to the driving shows in the fixes.
  return text ? { about: "network", verdict: "yes", text, change } : undefined;
}
