// Each robot's whole route: from where it stands onto a lane, along that, and off it to a place of the shape. In the
// order found they could drive one at a time, as each passes only the starts of earlier robots and the places of later ones.
import { headway } from "../../../planner-core/slots.ts";
import { assignBottleneck, assignLeastTotal } from "../../base/assignment/assign.ts";
import type { Pairing } from "../../base/assignment/flow-network.ts";
import { BoxIndex } from "../../base/geometry/box-index.ts";
import { between, distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { thinOut } from "../../base/geometry/simplify.ts";
import type { FreeSpace } from "../../model/maps/free-space.ts";
import type { Segment } from "../../model/plan/plan.ts";
import type { Robot } from "../../model/scenario/scenario.ts";
import { plannedRadius, TOUCH, widestOf } from "../../model/scenario/size.ts";
import { roundCorners } from "../routes/corners.ts";
import { SPARE } from "../routes/leeway.ts";
import { type IsClear, pathLength } from "../routes/shorten.ts";
import { columnsFor } from "./columns.ts";
import { PITCH } from "./lanes.ts";
import { ParkedGroup, passes, type Spot } from "./parked-group.ts";

/**
 * Each corner takes a robot's memory, so it cuts those that stand out by less than so many radii. With the least, columns
 * still clear each other. It cuts more while it has too many.
 */
const [LEAST_CUT, MOST_CUT, MOST_CORNERS] = [0.5, 8, 18];

export interface FormationTrip {
  lane: number;
  place: number;
  route: Segment[];
  /** About how far along the route it joins its lane, and how far before the end it leaves it. */
  joins: number;
  leaves: number;
}

/** `order` has the robots from the first to leave to the last. Undefined if the starts and the places are not clear of each other, or a lane is too narrow. */
export function findTrips(
  space: FreeSpace,
  robots: Robot[],
  places: Point[],
  wholeLanes: Point[][],
): { trips: FormationTrip[]; order: number[] } | undefined {
  const widest = widestOf(robots);
  const pitch = PITCH * plannedRadius(widest);
  const starts = robots.map(({ start, radius, margin }): Spot => ({ at: start, radius, margin }));
  const spots = places.map((at): Spot => ({ at, ...widest }));
  const lanes = cutToOpen(wholeLanes, starts, spots, pitch);
  const room = plannedRadius(widest) - TOUCH;
  const fits = (lane: Point[]): boolean =>
    lane.every((point, at) => at === 0 || space.clearanceAlong(lane[at - 1], point, room) >= room);
  if (!lanes || ![...new Set(lanes)].every(fits)) return undefined;
  const [entries, exits] = [0, -1].map((end) => lanes.map((lane) => lane.at(end) as Point));

  const laneOf = assignLeastTotal(
    robots.length,
    lanes.length,
    pairings(robots, entries, ({ start }, entry) => distance(start, entry) ** 2),
  );
  const heads = new Map<number, Point[]>();
  const leaving = new ParkedGroup(space, starts, entries, spots);
  const doorOf = (spot: Spot): number => laneOf[starts.indexOf(spot)];
  const behind = (spot: Spot): number => distance(spot.at, entries[doorOf(spot)]);
  for (const wanted of starts.toSorted((a, b) => behind(a) - behind(b))) {
    while (leaving.taken.has(wanted)) {
      const left = leaving.leave(wanted, doorOf);
      if (!left) return undefined;
      heads.set(starts.indexOf(left.spot), left.way);
    }
  }
  const order = [...heads.keys()];

  // Those that come later have lost some way already, so the bottleneck gives them the nearer places.
  const speed = Math.min(...robots.map(({ maxSpeed }) => maxSpeed));
  const row = pitch + speed * headway(speed, robots[0].maxAccel, robots[0].latency);
  const lost = (rank: number): number => (rank * row) / columnsFor(robots.length);
  const byRank = assignBottleneck(
    order.length,
    places.length,
    pairings([...order.keys()], places, (rank, place) => lost(rank) + distance(exits[laneOf[order[rank]]], place)),
  ).map((place) => spots[place]);
  const arriving = new ParkedGroup(space, [...byRank], exits, starts);
  const tails: Point[][] = [];
  for (let rank = order.length; rank-- > 0; ) {
    const left = arriving.leave(byRank[rank], () => laneOf[order[rank]]);
    if (!left) return undefined;
    // It trades with the earlier robot whose place is in its way.
    byRank[byRank.indexOf(left.spot)] = byRank[rank];
    byRank[rank] = left.spot;
    tails[rank] = left.way.toReversed();
  }

  const trips: FormationTrip[] = [];
  order.forEach((robot, rank) => {
    const radius = plannedRadius(robots[robot]);
    const [later, earlier] = [order.slice(rank + 1).map((other) => starts[other]), byRank.slice(0, rank)];
    const isClear: IsClear = (a, b, slack) =>
      space.clearanceAlong(a, b, radius + slack) >= radius + slack - TOUCH &&
      later.every((other) => passes(starts[robot], other, a, b, slack)) &&
      earlier.every((other) => passes(byRank[rank], other, a, b, slack));
    const head = heads.get(robot) as Point[];
    const path = [...head, ...lanes[laneOf[robot]].slice(1, -1), ...tails[rank]];
    const isRoomy: IsClear = (a, b) => isClear(a, b, SPARE * robots[robot].margin);
    let line = thinOut(path, LEAST_CUT * radius, isRoomy);
    for (let cut = 2 * LEAST_CUT; line.length > MOST_CORNERS && cut <= MOST_CUT; cut *= 2)
      line = thinOut(path, cut * radius, isRoomy);
    const route = roundCorners(line, robots[robot], isClear);
    trips[robot] = {
      lane: laneOf[robot],
      place: spots.indexOf(byRank[rank]),
      route: route.map((segment) => ({ ...segment, speed: Math.min(segment.speed, speed) })),
      joins: pathLength(head),
      leaves: pathLength(tails[rank]),
    };
  });
  return { trips, order };
}

const pairings = <Who>(who: Who[], places: Point[], costOf: (one: Who, place: Point) => number): Pairing[] =>
  who.flatMap((one, robot) => places.map((place, goal) => ({ robot, goal, cost: costOf(one, place) })));

/** Of each lane, the part between the last start and the first place that it comes near. Undefined if one has none. */
function cutToOpen(lanes: Point[][], starts: Spot[], places: Spot[], pitch: number): Point[][] | undefined {
  const pastSpots = (spots: Spot[]): ((line: Point[]) => Point[]) => {
    const index = BoxIndex.ofPoints(spots.map(({ at }) => at));
    const isNear = (point: Point): boolean =>
      index.near(point, point, 1.5 * pitch).some((spot) => distance(spots[spot].at, point) < 1.5 * pitch);
    // An outer lane may come near none, and must still begin ahead of the parked group.
    const least = (pitch * (columnsFor(spots.length) + 2)) / 2;
    return (line) => {
      let [from, start, along] = [line.length, line[0], 0];
      let isOpen = false;
      for (let to = 1; to < line.length; to++) {
        const length = distance(line[to - 1], line[to]);
        for (let step = 0; step < length; step += pitch / 4) {
          const point = between(line[to - 1], line[to], step / length);
          const wasOpen = isOpen;
          isOpen = along + step >= least && !isNear(point);
          if (isOpen && !wasOpen) [from, start] = [to, point];
        }
        along += length;
      }
      return isOpen ? [start, ...line.slice(from)] : [];
    };
  };
  const [pastStarts, pastPlaces] = [pastSpots(starts), pastSpots(places)];
  const cut = new Map([...new Set(lanes)].map((lane) => [lane, pastPlaces(pastStarts(lane).reverse()).reverse()]));
  return [...cut.values()].some((lane) => lane.length === 0)
    ? undefined
    : lanes.map((lane) => cut.get(lane) as Point[]);
}
