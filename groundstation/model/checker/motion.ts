import type { Leg, Plan } from "../plan/plan.ts";
import type { Robot, Scenario } from "../scenario/scenario.ts";
import { type Pose, poseAfter } from "./geometry.ts";
import { cutIntoSlices, poseAt, standing, type TimeSlice } from "./time-slice.ts";

/** A leg with what the rounds before it settle. */
export interface PlacedLeg extends Leg {
  /** Seconds from the plan's start to the round's. */
  start: number;
  before: Pose;
  after: Pose;
}

/** One robot's whole motion. The slices of all tracks span the same time, without gaps. */
export interface Track {
  robot: Robot;
  legs: PlacedLeg[];
  slices: TimeSlice[];
}

export function startPose({ start, heading }: Robot): Pose {
  return { x: start[0], y: start[1], heading };
}

function roundDuration(legs: Leg[]): number {
  return legs.reduce((latest, leg) => Math.max(latest, arrival(leg)), 0);
}

/** The plan's shape must be sound. */
export function layTracks(scenario: Scenario, plan: Plan): Track[] {
  const durations = plan.rounds.map((round) => roundDuration(round.legs));
  return scenario.robots.map((robot, index) => {
    let before = startPose(robot);
    let start = 0;
    const track: Track = { robot, legs: [], slices: [standing(before, 0, 0)] };
    plan.rounds.forEach((round, roundIndex) => {
      const leg = round.legs[index];
      const after = poseAfter(before, leg.route);
      const end = start + durations[roundIndex];
      const driven = cutIntoSlices(leg, start);
      const { goal, priority, route, trajectory } = leg;
      track.legs.push({ goal, priority, route, trajectory, start, before, after });
      track.slices = track.slices.concat(driven, standing(after, driven.at(-1)?.end ?? start, end));
      before = after;
      start = end;
    });
    return track;
  });
}

export function poseOnTrack({ slices }: Pick<Track, "slices">, time: number): Pose {
  let low = 0;
  let high = slices.length - 1;
  while (low < high) {
    const middle = (low + high) >> 1;
    if (slices[middle].end < time) low = middle + 1;
    else high = middle;
  }
  const slice = slices[low];
  return poseAt(slice, Math.max(slice.start, Math.min(slice.end, time)));
}

/** Where a robot is, `t` seconds from the plan's start. Before the start and after the end it stands. */
export function planPoses(scenario: Scenario, plan: Plan): (robot: number, t: number) => Pose {
  const tracks = layTracks(scenario, plan);
  return (robot, t) => poseOnTrack(tracks[robot], t);
}

export function arrival(leg: Leg): number {
  return leg.trajectory.at(-1)?.t ?? 0;
}
