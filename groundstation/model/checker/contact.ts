import Flatbush from "flatbush";
import type { MovingObstacle } from "../scenario/scenario.ts";
import { type FaultList, figure, place, timeAndPlace } from "./faults.ts";
import { Encounter, GapSearch } from "./gap-search.ts";
import { type Box, boxesApart, chordError, nearestToPoint, norm, type Position } from "./geometry.ts";
import { poseOnTrack, type Track } from "./motion.ts";
import { type Piece, poseAt, speedAt, standing } from "./piece.ts";
import { piecesOf } from "./timetables.ts";

interface Disc {
  robot: { id: string; radius: number };
  pieces: Piece[];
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
  const arrival = robots[0].pieces[robots[0].pieces.length - 1].end;
  const end = obstacles.reduce((last, { timetable }) => Math.max(last, timetable[timetable.length - 1][0]), arrival);
  return [
    ...robots.map((track) => ({
      ...track,
      pieces: [...track.pieces, standing(poseOnTrack(track, arrival), arrival, end)],
    })),
    ...obstacles.map((obstacle) => ({ robot: obstacle, pieces: piecesOf(obstacle, end) })),
  ];
}

function sweptBox({ robot, pieces }: Disc): Box {
  const swept = { minX: Infinity, minY: Infinity, maxX: -Infinity, maxY: -Infinity };
  for (const { box } of pieces) {
    swept.minX = Math.min(swept.minX, box.minX - robot.radius);
    swept.minY = Math.min(swept.minY, box.minY - robot.radius);
    swept.maxX = Math.max(swept.maxX, box.maxX + robot.radius);
    swept.maxY = Math.max(swept.maxY, box.maxY + robot.radius);
  }
  return swept;
}

function closestApproach(first: Disc, second: Disc, search: GapSearch): Encounter {
  const encounter = new Encounter();
  const radii = first.robot.radius + second.robot.radius;
  let reach = radii + search.cutoff();
  let firstIndex = 0;
  let secondIndex = 0;
  while (firstIndex < first.pieces.length && secondIndex < second.pieces.length) {
    const one = first.pieces[firstIndex];
    const other = second.pieces[secondIndex];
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
function narrowPieces(one: Piece, other: Piece, radii: number, encounter: Encounter, search: GapSearch): void {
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

function separation(one: Piece, other: Piece, time: number): Position {
  const here = poseAt(one, time);
  const there = poseAt(other, time);
  return { x: there.x - here.x, y: there.y - here.y };
}

/** Exact on two lines, where it is 0 for robots that drive in step. */
function mostRelativeAccel(one: Piece, other: Piece): number {
  if (one.segment.curvature !== 0 || other.segment.curvature !== 0) return mostAccel(one) + mostAccel(other);
  const angle = other.segment.heading - one.segment.heading;
  return norm(other.accel * Math.cos(angle) - one.accel, other.accel * Math.sin(angle));
}

function mostAccel(piece: Piece): number {
  const speed = Math.max(piece.speed, speedAt(piece, piece.end));
  return norm(piece.accel, speed * speed * piece.segment.curvature);
}

function describe(first: Disc, second: Disc, { overlaps, gap, at }: Encounter): string {
  const what = overlaps ? `overlap by ${figure(-gap)} m` : "could not be proved apart within the work limit";
  const where = `${timeAndPlace(at, poseOnTrack(first, at))} and ${place(poseOnTrack(second, at))}`;
  return `${first.robot.id} and ${second.robot.id} ${what}, ${where}`;
}
