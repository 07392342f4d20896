import { expect, test } from "vitest";
import { transition } from "../../firmware/supervisor.ts";

// A dot leaves the state as it is.
const TABLE = `
  state     dispatch  ready   sure     doubt     stray    hold      cancel  arrive   test     tested    error
  offline   .         .       .        .         .        .         .       .        .        .         fault
  locating  .         .       idle     .         .        .         .       .        testing  .         fault
  idle      planning  .       .        .         .        .         .       .        testing  .         fault
  testing   .         .       .        locating  .        locating  .       .        .        locating  fault
  planning  .         unsure  .        .         .        .         idle    .        .        .         fault
  unsure    .         .       driving  .         strayed  held      idle    .        .        .         fault
  driving   .         .       .        unsure    strayed  held      idle    arrived  .        .         fault
  held      .         .       driving  .         strayed  .         idle    .        .        .         fault
  strayed   .         .       driving  .         .        held      idle    .        .        .         fault
  arrived   planning  .       .        .         .        .         .       .        testing  .         fault
  fault     .         .       .        .         .        .         .       .        .        .         .`;

const [[, ...events], ...rows] = TABLE.trim()
  .split("\n")
  .map((line) => line.trim().split(/\s+/));

test.each(rows)("every event in the state %s", (state, ...cells) => {
  expect(events.map((event) => [event, transition(state, event)])).toEqual(
    cells.map((cell, column) => [events[column], cell === "." ? state : cell]),
  );
});
