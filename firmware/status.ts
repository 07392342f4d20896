import type { State } from "../planner-core/messages.ts";
import type { Board } from "./board.ts";
import { encode } from "./cbor.ts";
import type { Locator } from "./locator.ts";
import { publishHeader } from "./mqtt-packets.ts";
import { describeProgram } from "./update.ts";

// To encode a whole status would hold up the control tick, so it is put together from parts of a CBOR map.
// Each part is made anew only when it changes.

let room = 0;

/** The five entries that change only while the robot is parked. */
export function describeRobot(board: Board, boot: number): string {
  "seldom";
  const memory = process.memory().free;
  room = room || memory;
  return encode({ boot, firmware: describeProgram(), memory, room, blind: !!board.blind }).substr(1);
}

/** All of the status packet but its pose's 32 bytes. `control` is in CBOR, or empty. */
export function statusHead(topic: string, state: State, mission: number, robot: string, control: string): string {
  const entries = "\x65state" + encode(state) + "\x67mission" + encode(mission) + robot;
  const map = (control ? "\xa9\x67control" + control : "\xa8") + entries + "\x64pose\xd8\x56\x58\x20";
  return publishHeader(topic, map.length + 32) + map;
}

export const statusTail = (pose: Locator): string =>
  E.toString(new Float64Array([pose.x, pose.y, pose.heading, getTime() - pose.seenAt]).buffer);
