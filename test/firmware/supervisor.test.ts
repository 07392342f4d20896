import { expect, test } from "vitest";
import { transition } from "../../firmware/supervisor.ts";

// A dot leaves the state as it is.
const TABLE = `
  state     dispatch  ready   sure     doubt   stray    arrive   error
  offline   .         .       .        .       .        .        fault
  locating  .         .       idle     .       .        .        fault
  idle      planning  .       .        .       .        .        fault
  planning  .         unsure  .        .       .        .        fault
  unsure    .         .       driving  .       strayed  .        fault
  driving   .         .       .        unsure  strayed  arrived  fault
  strayed   planning  .       driving  .       .        .        fault
  arrived   planning  .       .        .       .        .        fault
  fault     .         .       .        .       .        .        .`;

const [[, ...events], ...rows] = TABLE.trim()
  .split("\n")
  .map((line) => line.trim().split(/\s+/));

test.each(rows)("every event in the state %s", (state, ...cells) => {
  expect(events.map((event) => [event, transition(state, event)])).toEqual(
    cells.map((cell, column) => [events[column], cell === "." ? state : cell]),
  );
});
