// The differences of start offsets at which two vehicles would meet, found from points along their flights, evenly spaced
// in time. They do not depend on the priorities, so every order that is tried shares them.
import { SpatialHash } from "../../base/geometry/spatial-hash.ts";
import type { Piece } from "../../model/plan/flight.ts";
import type { Airspace } from "../../model/scenario/airspace.ts";
import type { Vehicle } from "../../model/scenario/flight-scenario.ts";
import { plannedRadius } from "../../model/scenario/size.ts";
import { durationOf, placeAlong } from "./piece.ts";

/** In planned radii: how far the fastest vehicle flies between two points, unless that gives too many in all. */
const STRIDE = 0.5;
/** The limit on steps also keeps every lag exact as a 32-bit float. */
const [MOST_POINTS, MOST_STEPS] = [400_000, 1_000_000];
/** The most of a flight's time by which one of its points may be early or late. */
const BLUR = 0.01;

/**
 * The least and the greatest of some lags at which two vehicles meet. A lag is the number of steps by which this one leaves
 * after the other. Each hovers for ever at its start and at its goal, which gives spans with an infinite end.
 */
export const enum Span {
  Other,
  From,
  To,
  Size,
}

export interface Meetings {
  /** In seconds; Infinity if nobody moves. */
  step: number;
  /** Each vehicle's spans with those before it in the first order. They are packed, as a large team can have millions. */
  of: Float32Array[];
}

/** With one other vehicle: finite spans, where the one from -Infinity ends, and where the one to Infinity begins. */
interface Meeting {
  spans: number[];
  after: number;
  before: number;
}

/** How a flight is sampled, in steps. */
interface Sampled {
  /** The number of its first point and of its last, and the time between two. */
  first: number;
  last: number;
  every: number;
  /** For how long before its time a point is taken, and for how long after it. */
  lead: number;
  trail: number;
}

export function findMeetings(airspace: Airspace, vehicles: Vehicle[], flights: Piece[][], order: number[]): Meetings {
  const { step, reach, samples, count } = sample(airspace, vehicles, flights, order);
  const hash = new SpatialHash(count, reach);
  const owners = new Int32Array(count);
  /** Those of the vehicle in hand. */
  const meetings: (Meeting | undefined)[] = vehicles.map(() => undefined);

  const meet = (point: number, near: number): void => {
    const other = owners[near];
    meetings[other] ??= { spans: [], after: -Infinity, before: Infinity };
    const meeting = meetings[other];
    const own = samples[owners[point]];
    const its = samples[other];
    const lag = (near - its.first) * its.every - (point - own.first) * own.every;
    const from = lag - its.lead - own.trail;
    const to = lag + its.trail + own.lead;
    widen(meeting.spans, from, to);
    if (near === its.first || point === own.last) meeting.after = Math.max(meeting.after, to);
    if (point === own.first || near === its.last) meeting.before = Math.min(meeting.before, from);
  };

  const of = new Array<Float32Array>(vehicles.length);
  for (const robot of order) {
    const { first, last, every } = samples[robot];
    for (let point = first; point <= last; point++) {
      owners[point] = robot;
      const place = placeAlong(flights[robot], (point - first) * every * step);
      const found = hash.add(place[0], place[1], place[2] * airspace.squash, first);
      for (let at = 0; at < found; at++) meet(point, hash.found[at]);
    }
    of[robot] = pack(meetings);
    meetings.fill(undefined);
  }
  return { step, of };
}

function pack(meetings: (Meeting | undefined)[]): Float32Array {
  const packed: number[] = [];
  meetings.forEach((meeting, other) => {
    if (!meeting) return;
    const { spans, after, before } = meeting;
    for (let at = 0; at < spans.length; at += 2) packed.push(other, spans[at], spans[at + 1]);
    if (after > -Infinity) packed.push(other, -Infinity, after);
    if (before < Infinity) packed.push(other, before, Infinity);
  });
  return new Float32Array(packed);
}

/** A vehicle that stays has no points. */
function sample(
  airspace: Airspace,
  vehicles: Vehicle[],
  flights: Piece[][],
  order: number[],
): { step: number; reach: number; samples: Sampled[]; count: number } {
  const radius = plannedRadius(airspace.size);
  const fastest = Math.max(...vehicles.map(({ maxSpeed }) => maxSpeed));
  const speed = fastest * Math.max(1, airspace.squash);
  /** A slow vehicle's point also stands for so many steps before and after it. */
  const halves = vehicles.map(({ maxSpeed }) => Math.floor((fastest / maxSpeed - 1) / 2));
  const durations = flights.map(durationOf);
  const moving = order.filter((robot) => flights[robot].length > 0);
  const sum = (of: (robot: number) => number): number => moving.reduce((total, robot) => total + of(robot), 0);
  const step = Math.max(
    (STRIDE * radius) / speed,
    sum((robot) => durations[robot] / (2 * halves[robot] + 1)) / MOST_POINTS,
    sum((robot) => durations[robot] + vehicles[robot].timeGap) / MOST_STEPS,
  );
  let count = 0;
  const samples = vehicles.map((): Sampled => ({ first: 0, last: -1, every: 1, lead: 0, trail: 0 }));
  for (const robot of moving) {
    const first = count;
    const half = Math.min(halves[robot], Math.floor((BLUR * durations[robot]) / step));
    const every = 2 * half + 1;
    count += Math.ceil(durations[robot] / step / every) + 1;
    const trail = half + Math.ceil(vehicles[robot].timeGap / step);
    samples[robot] = { first, last: count - 1, every, lead: half, trail };
  }
  // At any time, each of two vehicles is within half a step of one of its points.
  return { step, reach: 2 * radius + speed * step, samples, count };
}

/** Joins the lags to the newest span that they touch, or else adds one. */
function widen(spans: number[], from: number, to: number): void {
  for (let at = spans.length - 2; at >= 0; at -= 2) {
    if (from > spans[at + 1] + 1 || to < spans[at] - 1) continue;
    if (from < spans[at]) spans[at] = from;
    if (to > spans[at + 1]) spans[at + 1] = to;
    return;
  }
  spans.push(from, to);
}
