import type { Point } from "../../base/geometry/point.ts";
import type { Knot, ZoneSide } from "../../model/plan/plan.ts";
import { routeLength } from "../../model/scenario/segments.ts";
import type { Chart, Scene } from "./picture.ts";
import { distanceAt, timeAtDistance } from "./timing.ts";

/** Points along each side of a blocked slot, and along each change of speed. */
const SIDE_POINTS = 16;
const RAMP_POINTS = 4;

/** `published` has the robots' own trajectories by id, as far as they are known. */
export function chartOf(scene: Scene, id: string, published: Map<string, Knot[]>, driven: Point[]): Chart | null {
  const robot = scene.parts.findIndex((part) => part.id === id);
  if (robot < 0 || scene.parts[robot].route.length === 0) return null;
  const knotsOf = (part: number): Knot[] => published.get(scene.parts[part].id) ?? scene.parts[part].trajectory;
  const blocked = scene.zones.flatMap(({ higher, lower }) => {
    if (higher.robot !== robot && lower.robot !== robot) return [];
    const [own, other] = higher.robot === robot ? [higher, lower] : [lower, higher];
    return [
      {
        by: scene.parts[other.robot].id,
        isHigher: other === higher,
        outline: outlineOf(own, other, knotsOf(other.robot)),
      },
    ];
  });
  const knots = knotsOf(robot);
  const planned = knots.flatMap(({ t, a }, at) => {
    const count = a !== 0 && at + 1 < knots.length ? RAMP_POINTS : 1;
    const times = Array.from({ length: count }, (_, step) => (step ? t + ((knots[at + 1].t - t) * step) / count : t));
    return times.map((time): Point => [time, distanceAt(knots, time)]);
  });
  return { length: routeLength(scene.parts[robot].route), blocked, planned, isOnboard: published.has(id), driven };
}

/** Stands for "for good", where the neighbour's route ends in the zone. */
const FOREVER = 1e6;

/** The zone's hexagon of distances, with the neighbour's turned into its times. */
function outlineOf(own: ZoneSide, other: ZoneSide, knots: Knot[]): Point[] {
  const end = knots[knots.length - 1].s;
  const timeOf = (p: number): number => (p <= 0 ? 0 : p > end + 1e-4 ? FOREVER : timeAtDistance(knots, p));
  const [enter, exit] = [Math.max(0, own.enter), Math.min(own.exit, Number.MAX_SAFE_INTEGER)];
  const distances = Array.from({ length: SIDE_POINTS + 1 }, (_, step) => enter + ((exit - enter) * step) / SIDE_POINTS);
  const from = distances.map((s): Point => [timeOf(Math.max(other.enter, s - other.gap)), s]);
  const until = distances.map((s): Point => [timeOf(Math.min(other.exit, s + own.gap)), s]);
  return [...from, ...until.reverse()];
}
