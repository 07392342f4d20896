// Whether a robot's margin covers its speed, with the fixes that it really gets.
import { FIX_INTERVAL, LEAST_MARGIN } from "../../../planner-core/messages.ts";
import { lineSpeed, marginFor, type Tracking, topSpeed, USUAL_TRACKING } from "../../model/scenario/safe-speed.ts";
import { NOT_SENT } from "../mqtt/relay.ts";
import { STALE } from "../mqtt/roster.ts";
import type { Finding, FixReadings, Readings, Verdict } from "./checkup.ts";
import { percent, showLength, showSeconds, showSpeed } from "./units.ts";

export type Limits = Parameters<typeof lineSpeed>[0];

/** A reading is named as a cause when it is this many times the usual. */
const POOR = 1.25;
/** Seconds: the usual age of a fix when it is sent, and what the way to the robot's next tick adds. */
const USUAL_AGE = 0.1;
const ON_BOARD = USUAL_TRACKING.cycle - FIX_INTERVAL - USUAL_AGE;
/** Shares of the fixes: the least that a robot should take, and the most that may be misread. */
const [TAKEN, MISREAD] = [0.8, 0.1];
/** Metres a second. A robot that must be slower is of no use. */
const CRAWL = 0.02;
/** In radii: the widest margin that is worth naming beside a lower speed. */
const WIDEST = 4;
/** Shares of the margin: a calibration's error that is worth naming, and one that leaves too little. */
const STEADY = { noted: 0.25, most: 0.5 };
/** Advice allows for readings that are so many times worse, as the next measurement may be. */
const SPARE = { noise: 1.3, cycle: 1.1 };

const ofTracker = (verdict: Verdict, text: string, change: string): Finding => ({
  about: "tracker",
  verdict,
  text,
  change,
});

export function judgeTracking(readings: Readings, limits: Limits): { safeSpeed: number | null; findings: Finding[] } {
  const { fixes, isBlind, trackerFault } = readings;
  const faults = [...judgeFault(trackerFault, fixes !== null), ...judgeCalibration(readings, limits)];
  const unmeasured = (...findings: Finding[]) => ({
    safeSpeed: null,
    findings: [...faults, ...findings, ...judgePlans(limits)],
  });
  if (isBlind || (!fixes && trackerFault)) return unmeasured();
  if (!fixes) {
    const change = "Start the tracker, check its topic and login, and put the robot in its view.";
    return unmeasured(ofTracker("no", "No tracker reports this robot, and it does not move without fixes.", change));
  }
  const blocker = judgeStream(fixes);
  if (blocker || fixes.noise === null || fixes.headingNoise === null) return unmeasured(blocker ?? withoutNoise(fixes));
  // The robot was watched in one place, and the tracker knows its noise all over the floor.
  const noise = Math.max(fixes.noise, readings.tracker?.noise ?? 0);
  const headingNoise = Math.max(fixes.headingNoise, readings.tracker?.headingNoise ?? 0);

  const tracking = { noise, headingNoise, cycle: fixes.cycle ?? fixes.seconds / fixes.count + fixes.age + ON_BOARD };
  const safeSpeed = lineSpeed(limits, tracking);
  const causes = causesOf(fixes, tracking);
  // Plans may hold it back even more than its fixes do.
  const findings =
    safeSpeed < topSpeed(limits) ? [judgeMargin(limits, tracking, safeSpeed), ...causes] : judgePlans(limits, tracking);
  return { safeSpeed, findings: [...faults, ...findings, ...judgeMisread(fixes)] };
}

function judgeFault(fault: string | null, hasFixes: boolean): Finding[] {
  if (!fault) return [];
  const verdict = hasFixes ? "yes" : "no";
  return fault.startsWith(NOT_SENT)
    ? [
        ofTracker(
          verdict,
          `The tracker does not send its position: ${fault.slice(NOT_SENT.length)}.`,
          "Mend that, and try again.",
        ),
      ]
    : [ofTracker(verdict, `The station refuses ${fault}.`, "Mend the tracker's messages.")];
}

/** A steady error is one that the robot cannot know of, so it comes out of the margin. */
function judgeCalibration({ tracker }: Readings, { margin }: Limits): Finding[] {
  const kept = Math.max(margin, LEAST_MARGIN);
  if (!tracker || tracker.error <= STEADY.noted * kept) return [];
  const text = `The camera's calibration is in error by about ${showLength(tracker.error)}, of a margin of ${showLength(kept)}.`;
  const change = "Measure the anchors again, lay more of them, or widen the margin.";
  return [ofTracker(tracker.error > STEADY.most * kept ? "no" : "yes", text, change)];
}

/** What keeps it from driving, whatever its margin. */
function judgeStream({ longestGap, taken, count, age }: FixReadings): Finding | undefined {
  if (longestGap + age > STALE) {
    const text = `Its newest picture grew ${showSeconds(longestGap + age)} old, and it stops at ${STALE} s.`;
    return ofTracker(
      "no",
      text,
      "Have the tracker see it at least three times a second, and send each picture at once.",
    );
  }
  if (taken === null || taken > 1) return undefined;
  return ofTracker(
    "no",
    `The robot took ${taken} of ${count} fixes.`,
    "Check its Wi-Fi, and that the tracker's time runs steadily. One that has just started may need half a minute.",
  );
}

function withoutNoise({ hasMoved }: FixReadings): Finding {
  return hasMoved
    ? ofTracker("unknown", "The tracker saw it move, so the noise is not known.", "Let it stand, and try again.")
    : ofTracker("unknown", "Too few pictures agree to tell the noise.", "Have the tracker see it more often.");
}

function judgeMargin(limits: Limits, tracking: Tracking, safeSpeed: number): Finding {
  const margin = showLength(Math.max(limits.margin, LEAST_MARGIN));
  const change = advise(limits, tracking);
  if (safeSpeed < CRAWL) {
    const text = `With these fixes it cannot know that it is within a margin of ${margin}, so it would creep or stand.`;
    return { about: "margin", verdict: "no", text, change };
  }
  const text = `With these fixes a margin of ${margin} covers ${showSpeed(safeSpeed)}. Planned any faster, it stops and goes.`;
  return { about: "margin", verdict: "slower", text, change };
}

/** A margin and a speed, either of which satisfies both the plans and the fixes. One that nobody would choose is left out. */
function advise(limits: Limits, measured: Tracking | undefined): string {
  let [margin, maxSpeed] = [marginFor(limits), topSpeed(limits)];
  if (measured) {
    const { noise, headingNoise, cycle } = measured;
    const worse = { noise: SPARE.noise * noise, headingNoise: SPARE.noise * headingNoise, cycle: SPARE.cycle * cycle };
    margin = Math.max(margin, marginFor(limits, worse));
    maxSpeed = Math.min(maxSpeed, Math.floor(100 * lineSpeed(limits, worse)) / 100);
  }
  if (maxSpeed < CRAWL) return `Set margin: ${margin}.`;
  if (margin > WIDEST * limits.radius) return `Set maxSpeed: ${maxSpeed}.`;
  return `Set margin: ${margin}, or maxSpeed: ${maxSpeed}.`;
}

/** Plans assume the usual tracker, however good this one is. */
function judgePlans(limits: Limits, measured?: Tracking): Finding[] {
  const planned = topSpeed(limits);
  if (planned >= limits.maxSpeed) return [];
  const text = `Plans give a robot with a margin of ${showLength(limits.margin)} at most ${showSpeed(planned)}.`;
  return [{ about: "margin", verdict: "slower", text, change: advise(limits, measured) }];
}

/** Which readings are worse than plans assume. */
function causesOf({ count, seconds, age, taken }: FixReadings, { noise, headingNoise }: Tracking): Finding[] {
  const causes: Finding[] = [];
  if (noise > POOR * USUAL_TRACKING.noise || headingNoise > POOR * USUAL_TRACKING.headingNoise) {
    const usual = `${showLength(USUAL_TRACKING.noise)} and ${USUAL_TRACKING.headingNoise} rad`;
    const change = "Use a larger marker, more light, or a nearer camera.";
    causes.push(ofTracker("yes", `The tracker is noisier than the ${usual} that plans assume.`, change));
  }
  if (seconds / count > POOR * FIX_INTERVAL) {
    const text = `The tracker gives only ${(count / seconds).toFixed(1)} fixes a second.`;
    causes.push(ofTracker("yes", text, "Have it send at least three positions a second."));
  }
  if (age > 2 * USUAL_AGE) {
    const change = `Bring its delay down to ${USUAL_AGE} s, and check that its age, or trackerDelay, is true.`;
    causes.push(ofTracker("yes", `The tracker's pictures are ${showSeconds(age)} old when they are sent on.`, change));
  }
  if (taken !== null && taken < TAKEN * count) {
    const change = "Move the access point nearer, or choose a free channel.";
    causes.push({ about: "network", verdict: "yes", text: `The robot took only ${taken} of ${count} fixes.`, change });
  }
  return causes;
}

function judgeMisread({ misread, count }: FixReadings): Finding[] {
  if (misread <= MISREAD * count) return [];
  const text = `The tracker misread ${percent(misread / count)} of its pictures, and the robot may brake at each.`;
  return [ofTracker("slower", text, "Look for glare, and for two markers that look alike.")];
}
