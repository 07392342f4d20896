// Ellipsoids against each other and against boxes. Heights are scaled so that the team's largest hull is a sphere.
import type { Box, FlightScenario } from "../scenario/flight-scenario.ts";
import { type FaultList, figure } from "./faults.ts";
import {
  derivative,
  type FlightTrack,
  lengthOf,
  minus,
  mostOf,
  nearestOnChord,
  rangeOf,
  type TimedPiece,
  type Vector,
  vectorAt,
} from "./flight-track.ts";
import { searchWake } from "./flight-wake.ts";
import { ClosestApproach, GapSearch } from "./gap-search.ts";
import { chordError } from "./geometry.ts";

interface Scaled extends TimedPiece {
  box: Box;
  accel: number;
}

/** Reports contact, and gives the least gaps: between two vehicles, and to a wall. */
export function checkFlightContact(
  { map, robots }: FlightScenario,
  tracks: FlightTrack[],
  faults: FaultList,
): [number, number] {
  const radius = Math.max(...robots.map((robot) => robot.radius));
  const squash = radius / Math.max(...robots.map(({ halfHeight }) => halfHeight));
  const scale = ([x, y, z]: readonly number[]): Vector => [x, y, z * squash];
  const scaled = tracks.map(({ timedPieces }) =>
    timedPieces.map((timedPiece): Scaled => {
      const own = {
        ...timedPiece,
        axes: timedPiece.axes.with(
          2,
          timedPiece.axes[2].map((value) => value * squash),
        ),
      };
      return { ...own, box: rangeOf(own), accel: mostOf(derivative(derivative(own))) };
    }),
  );
  const report = (
    kind: "contact" | "wall",
    who: string,
    what: string,
    { overlaps, settled, gap, at }: ClosestApproach,
  ): void => {
    if (overlaps) faults.add(kind, `${who} ${what} by ${figure(-gap)} m, at t = ${at.toFixed(3)} s`);
    else if (!settled) faults.add(kind, `${who} could not be proved clear within the work limit`);
  };

  const [pairs, walls] = [new GapSearch(), new GapSearch()];
  const swept = scaled.map((timedPieces) => boxRound(timedPieces.map(({ box }) => box)));
  robots.forEach(({ id, timeGap }, one) => {
    robots.forEach((other, index) => {
      if (index === one || boxGap(swept[one], swept[index]) - 2 * radius >= Math.max(0, pairs.cutoff())) return;
      if (index > one)
        report("contact", `${id} and ${other.id}`, "overlap", approach(scaled[one], scaled[index], 2 * radius, pairs));
      if (timeGap === 0) return;
      const wake = new ClosestApproach();
      for (const ahead of scaled[one]) {
        for (const behind of scaled[index])
          if (
            behind.end >= ahead.start &&
            behind.start <= ahead.end + timeGap &&
            boxGap(ahead.box, behind.box) < 2 * radius
          )
            searchWake(ahead, behind, timeGap, 2 * radius, wake);
      }
      report("contact", other.id, `overlaps the wake of ${id}`, wake);
    });
  });

  const far = 1e9;
  const sides = [0, 1, 2].flatMap((axis): Box[] => [
    [[-far, -far, -far], [far, far, far].with(axis, 0) as Vector],
    [[-far, -far, -far].with(axis, scale(map.size)[axis]) as Vector, [far, far, far]],
  ]);
  const solids = [...sides, ...map.boxes.map(([low, high]): Box => [scale(low), scale(high)])];
  scaled.forEach((timedPieces, robot) => {
    const encounter = new ClosestApproach();
    for (const solid of solids) {
      if (boxGap(swept[robot], solid) - radius >= walls.cutoff(encounter)) continue;
      for (const timedPiece of timedPieces)
        if (boxGap(timedPiece.box, solid) - radius < walls.cutoff(encounter))
          narrowToBox(timedPiece, solid, radius, encounter, walls);
    }
    report("wall", robots[robot].id, "overlaps a wall", encounter);
  });
  return [pairs.least, walls.least];
}

function boxRound(boxes: Box[]): Box {
  const corner = (end: 0 | 1, choose: (a: number, b: number) => number): Vector =>
    [0, 1, 2].map((axis) => boxes.reduce((found, box) => choose(found, box[end][axis]), boxes[0][end][axis])) as Vector;
  return [corner(0, Math.min), corner(1, Math.max)];
}

function boxGap(one: Box, other: Box): number {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++)
    squared += Math.max(0, one[0][axis] - other[1][axis], other[0][axis] - one[1][axis]) ** 2;
  return Math.sqrt(squared);
}

function approach(first: Scaled[], second: Scaled[], reach: number, search: GapSearch): ClosestApproach {
  const encounter = new ClosestApproach();
  for (let [i, j] = [0, 0]; i < first.length && j < second.length; ) {
    const one = first[i];
    const other = second[j];
    const start = Math.max(one.start, other.start);
    const end = Math.min(one.end, other.end);
    if (start <= end && boxGap(one.box, other.box) - reach < search.cutoff(encounter)) {
      const between = (t: number): Vector => minus(vectorAt(one, t - one.start), vectorAt(other, t - other.start));
      search.narrow(
        encounter,
        (from, to) => {
          const { distance, share } = nearestOnChord(between(from), between(to));
          const gap = distance - reach;
          return { gap, error: chordError(one.accel + other.accel, to - from), at: from + share * (to - from) };
        },
        start,
        end,
      );
    }
    if (one.end <= other.end) i++;
    else j++;
  }
  return encounter;
}

function narrowToBox(
  timedPiece: Scaled,
  [low, high]: Box,
  radius: number,
  encounter: ClosestApproach,
  search: GapSearch,
): void {
  search.narrow(
    encounter,
    (from, to) => {
      const start = vectorAt(timedPiece, from - timedPiece.start);
      const { distance, share } = chordToBox(
        start,
        minus(vectorAt(timedPiece, to - timedPiece.start), start),
        low,
        high,
      );
      return { gap: distance - radius, error: chordError(timedPiece.accel, to - from), at: from + share * (to - from) };
    },
    timedPiece.start,
    timedPiece.end,
  );
}

/** Between the places at which a chord crosses the planes of a box's faces, its squared distance is a parabola. */
function chordToBox(start: Vector, change: Vector, low: Box[0], high: Box[1]): { distance: number; share: number } {
  const cuts = [0, 1];
  for (let axis = 0; axis < 3; axis++) {
    for (const plane of [low[axis], high[axis]]) {
      const share = (plane - start[axis]) / change[axis];
      if (share > 0 && share < 1) cuts.push(share);
    }
  }
  cuts.sort((a, b) => a - b);
  const outside = (share: number, axis: number): number => {
    const value = start[axis] + share * change[axis];
    return value - Math.max(low[axis], Math.min(high[axis], value));
  };
  const best = { distance: Infinity, share: 0 };
  for (let part = 1; part < cuts.length; part++) {
    const middle = (cuts[part - 1] + cuts[part]) / 2;
    let [slope, bend] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      slope += outside(middle, axis) * change[axis];
      if (outside(middle, axis) !== 0) bend += change[axis] ** 2;
    }
    const share = Math.max(cuts[part - 1], Math.min(cuts[part], middle - (slope / bend || 0)));
    const distance = lengthOf([outside(share, 0), outside(share, 1), outside(share, 2)]);
    if (distance < best.distance) Object.assign(best, { distance, share });
  }
  return best;
}
