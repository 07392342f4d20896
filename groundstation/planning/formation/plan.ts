// A formation, from one place to the next. docs/internals/planning.md has an outline.

import { MissionError } from "../../base/errors.ts";
import { between, distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { thinOut } from "../../base/geometry/simplify.ts";
import { FreeSpace } from "../../model/maps/free-space.ts";
import type { Branch, Plan, Round, Segment } from "../../model/plan/plan.ts";
import { centreOf, goalsByStop } from "../../model/scenario/formation.ts";
import type { Formation, Robot, Scenario } from "../../model/scenario/scenario.ts";
import { routeLength, traceRoute } from "../../model/scenario/segments.ts";
import { plannedRadius, widestOf } from "../../model/scenario/size.ts";
import { after } from "../any-goal/plan.ts";
import { planRound } from "../any-goal/plan-round.ts";
import { formColumns, type Merge } from "./columns.ts";
import { type Flow, weightOf } from "./flow.ts";
import { findPassages, type Passages, traceArc } from "./graph.ts";
import { Lanes, type Section } from "./lanes.ts";
import { type MergeDistances, schedule } from "./schedule.ts";
import { splitAndMerge } from "./sequential.ts";
import { Skeleton } from "./skeleton.ts";
import { type FormationTrip, findTrips } from "./trips.ts";

/** One round for each stop that has goals left. Where the robots cannot travel as a formation, each takes its own way. */
export function planFormation(scenario: Scenario, { k, isScattered }: Formation): Plan {
  const space = new FreeSpace(scenario.map);
  let { robots } = scenario;
  let skeleton: Skeleton | undefined;
  const stops = goalsByStop(scenario).filter((goals) => goals.length > 0);
  const rounds = stops.map((indices, stop) => {
    const goals = indices.map((goal) => scenario.goals[goal]);
    let round: Round | undefined;
    if (!(isScattered && stop === 0) && goals.length >= robots.length) {
      skeleton ??= new Skeleton(space, plannedRadius(widestOf(robots)));
      round = travel(skeleton, robots, goals, k);
    }
    const { legs, ...rest } = round ?? planRound(space, { ...scenario, robots, goals });
    const arriving = legs.filter(({ goal }) => goal !== null).length;
    if (!isScattered && stops.length > 1 && arriving < robots.length)
      throw new MissionError(
        `unreachable: only ${arriving} of ${robots.length} robots have a way to formation.to[${stop}]`,
      );
    robots = robots.map((robot, index) => after(robot, legs[index]));
    return { ...rest, legs: legs.map((leg) => ({ ...leg, goal: leg.goal === null ? null : indices[leg.goal] })) };
  });
  return { rounds };
}

function travel(skeleton: Skeleton, robots: Robot[], places: Point[], k: number): Round | undefined {
  const { space, radius } = skeleton;
  const count = robots.length;
  const starts = robots.map(({ start }) => start);
  const ends: [Point, Point] = [middleOf(starts, skeleton), middleOf(places, skeleton)];
  const passages = findPassages(skeleton, ...ends);
  if (!passages) return undefined;
  const flow = splitAndMerge(passages, count, weightOf(k, passages, count, 2 * radius * count));
  const { paths, merges } = formColumns(skeleton, passages, flow, count);
  const lanes = new Lanes(skeleton, passages, ends, widestOf(robots).margin);
  const found = findTrips(
    space,
    robots,
    places,
    paths.map((path) => lanes.of(path)),
  );
  if (!found) return undefined;
  const { trips, order } = found;

  const meetingOf = ({ groups, arc }: Merge): MergeDistances => {
    const section = arc === undefined ? undefined : lanes.sectionsOf(arc)[0];
    const isNearGoal = !section || distance(section.middle, ends[1]) < distance(section.middle, ends[0]);
    const waitOf = (lane: number): MergeDistances[number] => {
      const robot = trips.findIndex((trip) => trip.lane === lane);
      const { route, joins, leaves }: FormationTrip = trips[robot];
      const s = (section && crossing(route, section)) ?? (isNearGoal ? Infinity : 0);
      return s > joins ? [{ robot, s: Math.min(s - 2 * radius, routeLength(route) - leaves) }] : [];
    };
    return groups.map((group) => group.flatMap(waitOf).filter(({ s }) => s > 0)).filter((group) => group.length > 0);
  };
  const [routes, goals] = [trips.map(({ route }) => route), trips.map(({ place }) => place)];
  const round = schedule(robots, routes, goals, order, merges.map(meetingOf));
  return { ...round, branches: branchesOf(skeleton, passages, flow) };
}

/** The centre of some places, or the nearest of them if that is not in the open beside it. */
function middleOf(places: Point[], { space, radius }: Skeleton): Point {
  const centre = centreOf(places);
  const nearest = places.reduce((found, other) => (distance(other, centre) < distance(found, centre) ? other : found));
  return space.clearanceAlong(nearest, centre, radius) >= radius ? centre : nearest;
}

/** The distance at which a route first passes a section. */
function crossing(route: Segment[], { left, middle, right }: Section): number | undefined {
  const line = traceRoute(route);
  const sideOf = (a: Point, b: Point, [x, y]: Point): number => (b[0] - a[0]) * (y - a[1]) - (b[1] - a[1]) * (x - a[0]);
  let s = 0;
  for (let at = 1; at < line.length; at++) {
    const [a, b] = [line[at - 1], line[at]];
    for (const wall of [left, right]) {
      const [before, beyond] = [sideOf(middle, wall, a), sideOf(middle, wall, b)];
      if (before * beyond <= 0 && before !== beyond && sideOf(a, b, middle) * sideOf(a, b, wall) <= 0)
        return s + distance(a, between(a, b, before / (before - beyond)));
    }
    s += distance(a, b);
  }
  return undefined;
}

const branchesOf = (skeleton: Skeleton, passages: Passages, flow: Flow): Branch[] =>
  passages.edges.map((_, edge) => {
    const arc = flow.robots[2 * edge + 1] > 0 ? 2 * edge + 1 : 2 * edge;
    const line = thinOut(traceArc(skeleton, passages, arc), skeleton.radius / 4);
    return {
      line: line.map(([x, y]): Point => [Number(x.toFixed(4)), Number(y.toFixed(4))]),
      robots: flow.robots[arc],
    };
  });
