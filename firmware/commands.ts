import { type Command, Pulse } from "../planner-core/messages.ts";
import type { UpdatePart } from "../planner-core/program.ts";
import { restart } from "./banks.ts";
import type { Board } from "./board.ts";
import type { Value } from "./cbor.ts";
import type { Locator } from "./locator.ts";
import type { Event } from "./supervisor.ts";
import { confirmProgram, receivePart } from "./update.ts";

const enum Restart {
  /** For the reply to leave first. */
  Milliseconds = 300,
}

const isTriple = (value: unknown): value is number[] =>
  Array.isArray(value) && value.length === 3 && value.every((part) => typeof part === "number" && isFinite(part));

/**
 * Carries out a command on a robot that has no mission under way. `signal` tells whether the event changed the state.
 * Gives the reply's value, or throws the refusal's text.
 */
export function carryOut(command: Command, board: Board, pose: Locator, signal: (event: Event) => boolean): Value {
  "seldom";
  const value = command.value;
  switch (command.verb) {
    case "place":
      if (!board.blind) throw "a tracker gives its position";
      if (!isTriple(value)) throw "a place is x, y and heading";
      pose.place(value[0], value[1], value[2]);
      signal("sure");
      return null;
    case "pulse":
      if (!board.pulse) throw "its board file has no pulse";
      if (!isTriple(value) || value[2] > Pulse.MostSeconds) throw "a pulse is two duties and its seconds";
      if (!signal("test")) throw "it is stopped, paused or busy";
      // The reckoning does not follow a pulse.
      pose.seenAt = -Infinity;
      setTimeout(() => signal("tested"), value[2] * 1000);
      board.pulse(E.clip(value[0], -1, 1), E.clip(value[1], -1, 1));
      return null;
    case "edges":
      return board.edges ? board.edges() : null;
    case "body":
      if (typeof value !== "string" || !JSON.parse(value)) throw "a body is JSON";
      require("Storage").write("body.json", value);
      return null;
    case "part":
      receivePart(value as UpdatePart);
      return null;
    case "confirm":
      confirmProgram();
      return null;
    case "restart":
      // No mission may begin in the meantime.
      signal("error");
      setTimeout(restart, Restart.Milliseconds);
      return null;
    default:
      throw "its firmware has no such command";
  }
}
