// In a file of a hundred, each robot has a zone with all ahead of it, and memory for a few. But a robot reports no more
// progress than its own gates allow. So if c must keep behind b, and b behind a, then c may need no gate for a.
import type { Overlap } from "./zones.ts";

/** Metres by which a robot must be past a zone's edge, so that no rounding in a message can leave it on the edge. */
const SURELY = 1e-3;

/** Zones whose first sides go first, by their two robots. */
export class Followings {
  private readonly byFollower = new Map<number, Map<number, Overlap[]>>();

  constructor(zones: readonly Overlap[] = []) {
    for (const zone of zones) this.add(zone);
  }

  add(zone: Overlap): void {
    const [leader, follower] = zone.map(({ robot }) => robot);
    const own = this.byFollower.get(follower) ?? new Map<number, Overlap[]>();
    this.byFollower.set(follower, own.set(leader, [...(own.get(leader) ?? []), zone]));
  }

  /** A robot's zones behind one leader, or behind any. */
  of(follower: number, leader?: number): Overlap[] {
    const own = this.byFollower.get(follower);
    return leader === undefined ? [...(own?.values() ?? [])].flat() : (own?.get(leader) ?? []);
  }
}

/**
 * Whether a zone's follower keeps to it anyway, by keeping to its `own` zones while their leaders keep to `theirs`.
 * Beyond its `enter`, a follower at s needs its leader at min(exit, s + gap).
 */
export function isImplied([leader, follower]: Overlap, own: readonly Overlap[], theirs: Followings): boolean {
  /** The spans of s in which a chain of two asks at least as much. */
  const spans: [number, number][] = [];
  for (const [middle, near] of own) {
    for (const [far, behind] of theirs.of(middle.robot, leader.robot)) {
      if (middle.exit <= behind.enter + SURELY) continue;
      const [exit, gap] = [Math.min(far.exit, middle.exit + behind.gap), near.gap + behind.gap];
      const from = Math.max(near.enter, behind.enter - near.gap, gap >= follower.gap ? -Infinity : leader.exit - gap);
      spans.push([from, exit >= leader.exit ? Infinity : exit - follower.gap]);
    }
  }
  let covered = follower.enter;
  for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) if (from <= covered) covered = Math.max(covered, to);
  return covered === Infinity;
}

/** Each robot's zones without those that the rest imply. Every leader must have a lower `rank` than its follower. */
export function withoutImplied(zones: Followings, rank: readonly number[]): Overlap[][] {
  return rank.map((_, robot) => {
    const kept: Overlap[] = [];
    for (const zone of zones.of(robot).sort((a, b) => rank[b[0].robot] - rank[a[0].robot]))
      if (!isImplied(zone, kept, zones)) kept.push(zone);
    return kept;
  });
}
