import Flatbush from "flatbush";
import type { MovingObstacle } from "../scenario/scenario.ts";
import { type FaultList, figure, place, timeAndPlace } from "./faults.ts";
import { ClosestApproach, GapSearch } from "./gap-search.ts";
import { type Box, boxesApart, chordError, nearestToPoint, norm, type Position } from "./geometry.ts";
import { poseOnTrack, type Track } from "./motion.ts";
import { poseAt, speedAt, standing, type TimeSlice } from "./time-slice.ts";
import { slicesOf } from "./timetables.ts";

interface Disc {
  robot: { id: string; radius: number };
  slices: TimeSlice[];
}

const ORIGIN: Position = { x: 0, y: 0 };

/** Reports each pair of robots that overlap, at their deepest, and returns the least gap between any two. */
export function checkContact(robots: Track[], obstacles: MovingObstacle[], faults: FaultList): number {
  const tracks = obstacles.length > 0 ? withObstacles(robots, obstacles) : robots;
  if (tracks.length < 2) return Infinity;
  const boxes = tracks.map(sweptBox);
  const index = new Flatbush(boxes.length);
  for (const box of boxes) index.add(box.minX, box.minY, box.maxX, box.maxY);
  index.finish();

  const search = new GapSearch();
  boxes.slice(0, robots.length).forEach(({ minX, minY, maxX, maxY }, own) => {
    const reach = search.cutoff();
    for (const other of index.search(minX - reach, minY - reach, maxX + reach, maxY + reach)) {
      if (other <= own) continue;
      const encounter = closestApproach(tracks[own], tracks[other], search);
      if (encounter.overlaps || !encounter.settled)
        faults.add("contact", describe(tracks[own], tracks[other], encounter));
    }
  });
  return search.least;
}

/** The robots stand on until the last obstacle has come to rest. */
function withObstacles(robots: Track[], obstacles: MovingObstacle[]): Disc[] {
  const arrival = robots[0].slices[robots[0].slices.length - 1].end;
  const end = obstacles.reduce((last, { timetable }) => Math.max(last, timetable[timetable.length - 1][0]), arrival);
  return [
    ...robots.map((track) => ({
      ...track,
      slices: [...track.slices, standing(poseOnTrack(track, arrival), arrival, end)],
    })),
    ...obstacles.map((obstacle) => ({ robot: obstacle, slices: slicesOf(obstacle, end) })),
  ];
}

function sweptBox({ robot, slices }: Disc): Box {
  const swept = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
  for (const { box } of slices) {
    swept.minX = Math.min(swept.minX, box.minX - robot.radius);
    swept.minY = Math.min(swept.minY, box.minY - robot.radius);
    swept.maxX = Math.max(swept.maxX, box.maxX + robot.radius);
    swept.maxY = Math.max(swept.maxY, box.maxY + robot.radius);
  }
  return swept;
}

function closestApproach(first: Disc, second: Disc, search: GapSearch): ClosestApproach {
  const encounter = new ClosestApproach();
  const radii = first.robot.radius + second.robot.radius;
  let reach = radii + search.cutoff();
  let firstIndex = 0;
  let secondIndex = 0;
  while (firstIndex < first.slices.length && secondIndex < second.slices.length) {
    const one = first.slices[firstIndex];
    const other = second.slices[secondIndex];
    if (!boxesApart(one.box, other.box, reach)) {
      narrowPieces(one, other, radii, encounter, search);
      reach = radii + search.cutoff(encounter);
    }
    if (one.end <= other.end) firstIndex++;
    else secondIndex++;
  }
  return encounter;
}

/** Seen from one robot, the other keeps near the chord between where it is at a span's two ends. */
function narrowPieces(
  one: TimeSlice,
  other: TimeSlice,
  radii: number,
  encounter: ClosestApproach,
  search: GapSearch,
): void {
  const accel = mostRelativeAccel(one, other);
  search.narrow(
    encounter,
    (from, to) => {
      const chord = { from: separation(one, other, from), to: separation(one, other, to) };
      const { distance, share } = nearestToPoint(chord, ORIGIN);
      return { gap: distance - radii, error: chordError(accel, to - from), at: from + share * (to - from) };
    },
    Math.max(one.start, other.start),
    Math.min(one.end, other.end),
  );
}

function separation(one: TimeSlice, other: TimeSlice, time: number): Position {
  const here = poseAt(one, time);
  const there = poseAt(other, time);
  return { x: there.x - here.x, y: there.y - here.y };
}

/** Exact on two lines, where it is 0 for robots that drive in step. */
function mostRelativeAccel(one: TimeSlice, other: TimeSlice): number {
  if (one.segment.curvature !== 0 || other.segment.curvature !== 0) return mostAccel(one) + mostAccel(other);
  const angle = other.segment.heading - one.segment.heading;
  return norm(other.accel * Math.cos(angle) - one.accel, other.accel * Math.sin(angle));
}

function mostAccel(slice: TimeSlice): number {
  const speed = Math.max(slice.speed, speedAt(slice, slice.end));
  return norm(slice.accel, speed * speed * slice.segment.curvature);
}

function describe(first: Disc, second: Disc, { overlaps, gap, at }: ClosestApproach): string {
  const what = overlaps ? `overlap by ${figure(-gap)} m` : "could not be proved apart within the work limit";
  const where = `${timeAndPlace(at, poseOnTrack(first, at))} and ${place(poseOnTrack(second, at))}`;
  return `${first.robot.id} and ${second.robot.id} ${what}, ${where}`;
}
