import type { WorldMap } from "../maps/map.ts";
import type { Segment } from "../plan/plan.ts";
import { type FaultList, figure, TOLERANCE, timeAndPlace } from "./faults.ts";
import { ClosestApproach, GapSearch } from "./gap-search.ts";
import { boxAlong, chordError, nearestToChord, poseAlong } from "./geometry.ts";
import { poseOnTrack, type Track } from "./motion.ts";
import { timeAt } from "./time-slice.ts";
import { WallGauge } from "./walls.ts";

/** Reports each robot that overlaps a wall, at its deepest, and returns the least gap between a robot and a wall. */
export function checkWalls(map: WorldMap, tracks: Track[], faults: FaultList): number {
  const gauge = new WallGauge(map);
  const search = new GapSearch();
  // A robot that starts in free space cannot leave it without crossing an edge.
  // All starts come first, because the least of their gaps narrows every later search.
  const encounters = tracks.map(({ robot: { radius, start } }) => {
    const encounter = new ClosestApproach();
    search.record(encounter, gauge.distance(start[0], start[1], radius + Math.max(0, search.least)) - radius, 0);
    return encounter;
  });
  tracks.forEach((track, index) => {
    const { radius } = track.robot;
    const encounter = encounters[index];
    let worst: Segment | undefined;
    for (const { route } of track.legs) {
      for (const segment of route) {
        const gapBefore = encounter.gap;
        narrowSegment(segment, radius, gauge, encounter, search);
        if (encounter.gap < gapBefore) worst = segment;
      }
    }
    if (encounter.overlaps || !encounter.settled) faults.add("wall", describe(track, worst, encounter));
  });
  return search.least;
}

/** A robot drives all of its route, so walls are a matter of distance along each segment, and not of time. */
function narrowSegment(
  segment: Segment,
  radius: number,
  gauge: WallGauge,
  encounter: ClosestApproach,
  search: GapSearch,
): void {
  for (const edge of gauge.edgesNear(boxAlong(segment, 0, segment.length), radius + search.cutoff(encounter))) {
    search.narrow(
      encounter,
      (from, to) => {
        const chord = { from: poseAlong(segment, from), to: poseAlong(segment, to) };
        const { distance, share } = nearestToChord(chord, edge);
        return {
          gap: distance - radius,
          error: chordError(segment.curvature, to - from),
          at: from + share * (to - from),
        };
      },
      0,
      segment.length,
    );
  }
}

function describe(track: Track, segment: Segment | undefined, { overlaps, gap, at }: ClosestApproach): string {
  const slice = track.slices.find((candidate) => candidate.segment === segment && candidate.to >= at - TOLERANCE);
  const time = slice ? timeAt(slice, at) : 0;
  const overlap =
    gap + track.robot.radius <= TOLERANCE ? "is in a wall or off the map" : `overlaps a wall by ${figure(-gap)} m`;
  const what = overlaps ? overlap : "could not be proved clear of the walls within the work limit";
  return `${track.robot.id} ${what}, ${timeAndPlace(time, poseOnTrack(track, time))}`;
}
