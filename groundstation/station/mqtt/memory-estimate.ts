// Whether a mission fits a robot's memory. The figures are upper bounds on what `npm run bench -- budgets` measures on
// an interpreter with an ESP32's 14-byte variables.
import type { Dispatch, Status } from "../../../planner-core/messages.ts";
import { Segment } from "../../../planner-core/route.ts";
import { Zone } from "../../../planner-core/zones.ts";
import { MissionError } from "../../base/errors.ts";

const VARIABLES = { mission: 720, segment: 20, zone: 8, neighbour: 7, letter: 0.5, knot: 4, packet: 150, byte: 0.36 };

/** In variables. */
export interface Need {
  /** To read the dispatch, while the last mission is still held. */
  reading: number;
  /** At the peak, once that one is gone. */
  peak: number;
}

/** `knots` are those of the longest trajectory that the robot makes or hears. */
export function needOf({ route, zones, neighbours }: Dispatch, bytes: number, knots: number): Need {
  const peak =
    VARIABLES.mission +
    (VARIABLES.segment * route.length) / Segment.Size +
    (VARIABLES.zone * zones.length) / Zone.Size +
    VARIABLES.neighbour * neighbours.length +
    VARIABLES.letter * neighbours.join("").length +
    VARIABLES.knot * knots;
  return { reading: Math.ceil(VARIABLES.packet + VARIABLES.byte * bytes), peak: Math.ceil(peak) };
}

/** Throws unless the robot has that much by its own account, or gives none. */
export function checkRoom(id: string, { route, zones }: Dispatch, need: Need, status: Status | undefined): void {
  const { memory = Infinity, room = Infinity } = status ?? {};
  if (need.peak <= room && need.reading <= memory) return;
  const part = `robot ${id}: its ${route.length / Segment.Size} segments and ${zones.length / Zone.Size} zones`;
  throw new MissionError(
    need.peak > room
      ? `${part} need about ${need.peak} variables of memory, and it has ${room}; go by nearer goals, or fewer robots at once`
      : `${part} take ${need.reading} variables to read, and its last mission has left ${memory}; restart it`,
  );
}
