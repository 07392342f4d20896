import type { Knot } from "../plan/plan.ts";
import type { Robot } from "../scenario/scenario.ts";
import { type FaultList, figure, place, TOLERANCE, timeAndPlace } from "./faults.ts";
import type { PlacedLeg, Track } from "./motion.ts";
import { timeToCover } from "./time-slice.ts";

/** Radians that a car steers out as it sets off. */
const CAR_ASKEW = 0.3;

/** A time span at rest, from the round's start. It may last no time at all. */
interface Stop {
  distance: number;
  start: number;
  end: number;
  /** Radians turned in it so far. Turns on both sides of a vanishing segment share one stop. */
  turned: number;
}

/** Checks that a route has corners only where the robot is at rest, for long enough to turn on the spot. */
export function checkTurns(track: Track, faults: FaultList): void {
  const { robot } = track;
  for (const leg of track.legs) {
    const stops = findStops(leg.trajectory);
    let heading = leg.before.heading;
    let distance = 0;
    for (const segment of leg.route) {
      const angle = angleBetween(heading, segment.heading);
      const stop = angle > TOLERANCE ? stopAt(stops, distance) : undefined;
      if (robot.drive === "car") {
        if (angle > (distance === 0 ? CAR_ASKEW : TOLERANCE))
          faults.add("turn", `${robot.id} is a car, and cannot turn by ${figure(angle)} rad at ${place(segment)}`);
      } else if (stop) {
        stop.turned += angle;
        if (isTooShort(stop, robot)) {
          const needed = figure(stop.turned / robot.maxTurnRate);
          const what = `stands for ${figure(stop.end - stop.start)} s, but needs ${needed} s to turn on the spot`;
          faults.add("turn", `${robot.id} ${what}, ${timeAndPlace(leg.start + stop.start, segment)}`);
        }
      } else if (angle > TOLERANCE) {
        const where = timeAndPlace(passingTime(leg, distance), segment);
        faults.add("shape", `${robot.id} takes a corner of ${figure(angle)} rad without stopping, ${where}`);
      }
      heading = segment.heading + segment.curvature * segment.length;
      distance += segment.length;
    }
  }
}

function findStops(trajectory: Knot[]): Stop[] {
  const stops: Stop[] = [];
  let current: Stop | undefined;
  for (const { t, s, v } of trajectory) {
    if (v > TOLERANCE) {
      current = undefined;
    } else if (current && s - current.distance <= TOLERANCE) {
      current.end = t;
    } else {
      current = { distance: s, start: t, end: t, turned: 0 };
      stops.push(current);
    }
  }
  return stops;
}

/** Of several stops within the tolerance, the longest. */
function stopAt(stops: Stop[], distance: number): Stop | undefined {
  let longest: Stop | undefined;
  for (const stop of stops) {
    if (Math.abs(stop.distance - distance) > TOLERANCE) continue;
    if (!longest || stop.end - stop.start > longest.end - longest.start) longest = stop;
  }
  return longest;
}

function isTooShort(stop: Stop, robot: Robot): boolean {
  return (
    robot.drive === "differential" && stop.end - stop.start + TOLERANCE < (stop.turned - TOLERANCE) / robot.maxTurnRate
  );
}

function angleBetween(first: number, second: number): number {
  const angle = Math.abs(second - first) % (2 * Math.PI);
  return Math.min(angle, 2 * Math.PI - angle);
}

function passingTime({ trajectory, start }: PlacedLeg, distance: number): number {
  const knot = trajectory.findLast((candidate) => candidate.s <= distance) ?? trajectory[0];
  return start + knot.t + timeToCover(distance - knot.s, knot.v, knot.a);
}
