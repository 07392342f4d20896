import type { Flight, FlightPlan, FlightScenario, Hull, Piece, Point3 } from "./flight.ts";

export const DEGREE = 7;

/** A team is planned as if every vehicle had the largest radius, height and margin of any. */
export function hullOf(vehicles: readonly Hull[]): Hull {
  const most = (key: keyof Hull): number => vehicles.reduce((found, hull) => Math.max(found, hull[key]), 0);
  return { radius: most("radius"), halfHeight: most("halfHeight"), margin: most("margin") };
}

/** For each order of derivative, what it multiplies each power's coefficient by. */
const FACTORS = [
  [1, 1, 1, 1, 1, 1, 1, 1],
  [0, 1, 2, 3, 4, 5, 6, 7],
  [0, 0, 2, 6, 12, 20, 30, 42],
];

export function derivativeAt(axis: number[], t: number, order: number): number {
  const factors = FACTORS[order];
  let value = 0;
  for (let power = DEGREE; power >= order; power--) value = value * t + factors[power] * axis[power];
  return value;
}

export const placeOn = ({ axes }: Piece, t: number): Point3 => [
  derivativeAt(axes[0], t, 0),
  derivativeAt(axes[1], t, 0),
  derivativeAt(axes[2], t, 0),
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
