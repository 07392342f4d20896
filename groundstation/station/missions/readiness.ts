// Whether a robot is sure to stand still, and where. Every plan for a real fleet rests on this.
// See docs/internals/safety.md.
import { Control } from "../../../planner-core/messages.ts";
import { type Member, type Sighting, STALE } from "../mqtt/roster.ts";
import type { Station } from "../mqtt/station.ts";
import { isFree, isParked } from "../mqtt/statuses.ts";

/** Seconds. A robot that has been silent for so long has heard the cancel, or noticed that it is cut off. */
export const SURELY_STOPPED = 12;
/** Seconds: for a body to come to rest once its motors are off, and within which a ready robot was heard and seen. */
const [COASTING, LATELY] = [0.3, 8];
/** Metres by which a ready robot's own estimate may differ from the tracker's picture. */
const AGREEING = 0.025;

export interface Readiness {
  isStill: boolean;
  /** Where it has been seen since it last may have moved. */
  place?: Sighting;
  /** Why it cannot take a mission now, if it cannot. */
  whyUnready?: string;
}

export function readinessOf(member: Member | undefined, station: Station): Readiness {
  if (!member?.status) return { isStill: true, place: member?.placeSince(-Infinity), whyUnready: "offline" };
  const { status, believed, silence } = member;
  const now = station.options.clock.now();
  // A dispatch may still be on its way to a parked robot, unless it has had it or knows of its cancelling.
  const isAwaited = station.execution?.takesPart(member.id) === true && station.execution.record.ended !== "done";
  const hasLetGo =
    isParked(status.state) && (!isAwaited || (status.control?.[Control.Cancel] ?? 0) >= station.lastNumber);
  const stillSince = hasLetGo
    ? member.parkedSince
    : Math.max(member.heardAt, station.unsettledAt) + SURELY_STOPPED - STALE;
  const isStill = hasLetGo || now > stillSince + STALE;
  const seen = member.placeSince(stillSince + COASTING);
  const isSure = hasLetGo && believed !== undefined && believed.at >= member.heardAt - LATELY;
  const agrees =
    isSure &&
    (status.blind
      ? believed.at >= member.heardAt - STALE
      : seen && Math.hypot(seen.x - believed.x, seen.y - believed.y) < AGREEING);
  // Its own estimate has less noise. One that is gone was last seen where it says.
  const place = agrees || (!seen && hasLetGo && !member.isConnected && member.isLocated) ? believed : seen;

  const whyUnready = (): string | undefined => {
    if (!member.isConnected || silence > LATELY) return "offline";
    if (status.blind && !agrees && isParked(status.state)) return "not placed; see giveway place";
    if (!isFree(status.state) && status.state !== "locating") return status.state;
    if (!hasLetGo || !station.orders.isObeyedBy(status.control)) return "has not heard the station";
    if (status.state === "locating" || !agrees || (!status.blind && now - (seen as Sighting).at > LATELY))
      return "not seen by the tracker";
    return status.firmware?.trial ? "trying out an update" : undefined;
  };
  return { isStill, place, whyUnready: whyUnready() };
}

/** A robot that is switched on may have been carried off since an old sighting, and nobody would have said so. */
export const isOutOfSight = (member: Member, { place }: Readiness, now: number): boolean =>
  !place || (member.isOnline && now - Math.max(place.at, member.tracked?.at ?? -Infinity) > LATELY);
