import type { Flight, FlightPlan, Piece } from "../../model/plan/flight.ts";
import type { FlightScenario, Point3 } from "../../model/scenario/flight-scenario.ts";

export const DEGREE = 7;

// These are written out, since a loop is slow until Node has compiled it, and a small team is planned before that.
const positionAt = (c: number[], t: number): number =>
  c[0] + t * (c[1] + t * (c[2] + t * (c[3] + t * (c[4] + t * (c[5] + t * (c[6] + t * c[7]))))));

export const velocityAt = (c: number[], t: number): number =>
  c[1] + t * (2 * c[2] + t * (3 * c[3] + t * (4 * c[4] + t * (5 * c[5] + t * (6 * c[6] + t * (7 * c[7]))))));

export const accelerationAt = (c: number[], t: number): number =>
  2 * c[2] + t * (6 * c[3] + t * (12 * c[4] + t * (20 * c[5] + t * (30 * c[6] + t * (42 * c[7])))));

export const placeOn = ({ axes }: Piece, t: number): Point3 => [
  positionAt(axes[0], t),
  positionAt(axes[1], t),
  positionAt(axes[2], t),
];

export const hover = (at: Point3, duration: number): Piece => ({
  duration,
  axes: at.map((value) => [value, ...new Array<number>(DEGREE).fill(0)]),
});

export const durationOf = (pieces: readonly Piece[]): number => pieces.reduce((sum, { duration }) => sum + duration, 0);

export const arrivalOf = ({ offset, pieces }: Flight): number => offset + durationOf(pieces);

/** Where the pieces are at a time since their start; after their end, at that. */
export function placeAlong(pieces: readonly Piece[], time: number): Point3 {
  let at = 0;
  let rest = time;
  for (; at < pieces.length - 1 && rest > pieces[at].duration; at++) rest -= pieces[at].duration;
  return placeOn(pieces[at], Math.min(rest, pieces[at].duration));
}

/** For each round and vehicle, pieces that last the whole round, with its hovering. */
export function wholeRounds({ robots }: FlightScenario, { rounds }: FlightPlan): Piece[][][] {
  const places = robots.map(({ start }) => start);
  return rounds.map(({ legs, duration }) =>
    legs.map((leg, robot) => {
      const before = hover(places[robot], leg.offset);
      if (leg.pieces.length > 0) places[robot] = placeAlong(leg.pieces, Infinity);
      const pieces = [before, ...leg.pieces, hover(places[robot], duration - arrivalOf(leg))].filter(
        (piece) => piece.duration > 1e-9,
      );
      return pieces.length > 0 ? pieces : [before];
    }),
  );
}

/** When each vehicle comes to rest for good. */
export function arrivalsOf({ rounds }: Pick<FlightPlan, "rounds">): number[] {
  const arrivals = rounds[0].legs.map(() => 0);
  let start = 0;
  for (const { legs, duration } of rounds) {
    for (const [robot, leg] of legs.entries()) if (leg.pieces.length > 0) arrivals[robot] = start + arrivalOf(leg);
    start += duration;
  }
  return arrivals;
}

/** Gives a vehicle's place at a time of the plan. */
export function placesOf(scenario: FlightScenario, plan: FlightPlan): (robot: number, time: number) => Point3 {
  const rounds = wholeRounds(scenario, plan);
  const tracks = scenario.robots.map(({ start }, robot) => [
    hover(start, 0),
    ...rounds.flatMap((round) => round[robot]),
  ]);
  return (robot, time) => placeAlong(tracks[robot], time);
}
