import type { Verdict } from "../plan/checked.ts";
import type { FlightPlan } from "../plan/flight.ts";
import type { FlightScenario } from "../scenario/flight-scenario.ts";
import { FaultList, figure, TOLERANCE } from "./faults.ts";
import { checkFlightContact } from "./flight-contact.ts";
import {
  derivative,
  type FlightTrack,
  layFlights,
  lengthOf,
  minus,
  mostOf,
  type TimedPiece,
  vectorAt,
} from "./flight-track.ts";
import { ClosestApproach, GapSearch } from "./gap-search.ts";
import { chordError } from "./geometry.ts";

const DERIVATIVES = ["position", "velocity", "acceleration", "jerk"];
/** Later times have too few digits left. */
const MOST_SECONDS = 1e8;

/** Judges a plan in three dimensions, in continuous time. */
export function checkFlights(scenario: FlightScenario, plan: FlightPlan): Verdict {
  const list = new FaultList();
  const { faults } = list;
  checkForm(scenario, plan, list);
  if (faults.length > 0) return { faults, minClearance: Number.NaN, minWallClearance: Number.NaN };
  const tracks = layFlights(scenario, plan);
  for (const track of tracks) checkMotion(track, list);
  const [minClearance, minWallClearance] = checkFlightContact(scenario, tracks, list);

  const taken = new Set<number>();
  plan.rounds.forEach(({ legs }, round) => {
    legs.forEach(({ goal }, robot) => {
      if (goal === null) return;
      const who = `${scenario.robots[robot].id} in round ${round + 1}`;
      const place = scenario.goals[goal];
      if (!place || lengthOf(minus(place, tracks[robot].ends[round])) > TOLERANCE)
        list.add("goal", `${who} does not end on goal ${goal}`);
      else if (taken.has(goal)) list.add("goal", `${who} takes goal ${goal} a second time`);
      taken.add(goal);
    });
  });
  return { faults, minClearance, minWallClearance };
}

function checkForm({ robots }: FlightScenario, { rounds }: FlightPlan, faults: FaultList): void {
  if (!(rounds.reduce((sum, { duration }) => sum + duration, 0) <= MOST_SECONDS))
    faults.add("shape", `the plan lasts more than ${MOST_SECONDS} s`);
  rounds.forEach(({ legs, duration }, round) => {
    if (legs.length !== robots.length)
      faults.add("shape", `round ${round + 1} has ${legs.length} legs for ${robots.length} vehicles`);
    legs.slice(0, robots.length).forEach(({ offset, pieces }, robot) => {
      const who = `${robots[robot].id} in round ${round + 1}`;
      const isSound = pieces.every(
        (piece) =>
          piece.duration > 0 &&
          piece.axes.length === 3 &&
          piece.axes.every((axis) => axis.length === 8 && axis.every(Number.isFinite)),
      );
      const end = pieces.reduce((time, piece) => time + piece.duration, offset);
      if (!isSound) faults.add("shape", `${who} has a piece that is no polynomial of degree 7`);
      else if (!(offset >= 0 && end <= duration + TOLERANCE))
        faults.add("shape", `${who} flies outside the round's time`);
    });
  });
}

function checkMotion({ vehicle, timedPieces: positions }: FlightTrack, faults: FaultList): void {
  let timedPieces = positions;
  for (const [order, name] of DERIVATIVES.entries()) {
    timedPieces.slice(1).forEach((next, at) => {
      const jump = lengthOf(minus(vectorAt(timedPieces[at], timedPieces[at].duration), vectorAt(next, 0)));
      if (!(jump <= TOLERANCE * (order > 0 ? 1 + mostOf(timedPieces[at]) : 1)))
        faults.add("shape", `${vehicle.id}'s ${name} jumps by ${figure(jump)} at t = ${next.start.toFixed(3)} s`);
    });
    if (order === 1) checkLimit(timedPieces, vehicle.maxSpeed, "speed", vehicle.id, faults);
    if (order === 2) checkLimit(timedPieces, vehicle.maxAccel, "acceleration", vehicle.id, faults);
    timedPieces = timedPieces.map(derivative);
  }
}

/** A vector keeps near the chord between two of its values, and is longest at an end of that. */
function checkLimit(
  timedPieces: TimedPiece[],
  limit: number,
  kind: "speed" | "acceleration",
  id: string,
  faults: FaultList,
): void {
  const [search, encounter] = [new GapSearch(), new ClosestApproach()];
  search.least = 0;
  for (const timedPiece of timedPieces) {
    const bend = mostOf(derivative(derivative(timedPiece)));
    search.narrow(
      encounter,
      (from, to) => {
        const first = lengthOf(vectorAt(timedPiece, from));
        const last = lengthOf(vectorAt(timedPiece, to));
        return {
          gap: 1 - Math.max(first, last) / limit,
          error: chordError(bend, to - from) / limit,
          at: timedPiece.start + (first > last ? from : to),
        };
      },
      0,
      timedPiece.duration,
    );
  }
  if (encounter.overlaps)
    faults.add(
      kind,
      `${id}'s ${kind} is ${figure(limit * (1 - encounter.gap))} at t = ${encounter.at.toFixed(3)} s, and its limit ${limit}`,
    );
  else if (!encounter.settled) faults.add(kind, `${id}'s ${kind} could not be proved within its limit`);
}
