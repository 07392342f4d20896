// From refined flights to their start offsets, in the best order of priority that is found.

import type { Piece } from "../../model/plan/flight.ts";
import type { Airspace } from "../../model/scenario/airspace.ts";
import type { Point3, Vehicle } from "../../model/scenario/flight-scenario.ts";
import type { Objective } from "../../model/scenario/scenario.ts";
import type { Ordered } from "../any-goal/order-trips.ts";
import { type Precedence, ranks } from "../coordination/precedence.ts";
import { promote, type Timed } from "../coordination/promotion.ts";
import { findMeetings } from "./meetings.ts";
import { findOffsets } from "./offsets.ts";
import { mostSpeedOf } from "./pace.ts";
import { durationOf } from "./piece.ts";
import { someChord } from "./refine.ts";

/** So many orders are tried at most, and so many flights are timed in all. */
const [MOST_ORDERS, MOST_FLIGHTS] = [10, 400];

export function timeFlights(
  airspace: Airspace,
  vehicles: Vehicle[],
  flights: Piece[][],
  { parking, order: safeOrder }: Ordered<Point3>,
  objective: Objective,
): Timed & { offsets: number[] } {
  const rank = ranks(safeOrder);
  const before: Precedence = vehicles.map(() => []);
  flights.forEach((pieces, mover) => {
    const note = (a: Point3, b: Point3, error: number): boolean => {
      // Whatever would reverse the safe order is only near a chord: the flight itself is known to clear it.
      for (const terminal of parking.inTheWay(mover, a, b, error)) {
        const owner = parking.owner(terminal);
        if (rank[owner] < rank[mover] && parking.isStart(terminal)) before[mover].push(owner);
        if (rank[owner] > rank[mover] && parking.isEnd(terminal)) before[owner].push(mover);
      }
      return false;
    };
    for (const piece of pieces) someChord(airspace, piece, note);
  });
  const alone = flights.map(durationOf);
  const flown = vehicles.map((vehicle, robot) => ({
    ...vehicle,
    maxSpeed: Math.min(vehicle.maxSpeed, Math.max(0, ...flights[robot].map(mostSpeedOf))),
  }));
  const meetings = findMeetings(airspace, flown, flights, safeOrder);
  const time = (order: number[]): Timed & { offsets: number[] } => {
    const offsets = findOffsets(meetings, order);
    return { order, offsets, arrivals: offsets.map((offset, robot) => offset + alone[robot]) };
  };
  const tries = Math.min(MOST_ORDERS, MOST_FLIGHTS / vehicles.length);
  return promote(time(safeOrder), { before, alone, objective, tries, time });
}
