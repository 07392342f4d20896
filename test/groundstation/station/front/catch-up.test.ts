import { expect, test } from "vitest";
import { CatchUp } from "../../../../groundstation/station/front/catch-up.ts";

function setUp() {
  const seen = { time: 0, marks: 0, ran: [] as string[] };
  const catchUp = new CatchUp(
    () => seen.time,
    () => seen.marks++,
  );
  const ask = (name: string, takes = 0): void =>
    catchUp.after(() => {
      seen.ran.push(name);
      seen.time += takes;
    });
  const echo = (after = 0): string[] => {
    seen.time += after;
    catchUp.takeEcho();
    return seen.ran.splice(0);
  };
  return { seen, ask, echo };
}

test("work waits for the echo of a mark that was sent after it was asked for", () => {
  const { seen, ask, echo } = setUp();
  for (const name of "abc") ask(name);
  expect([echo(), echo(), seen.marks]).toEqual([["a"], ["b", "c"], 2]);
});

test("an echo that has waited through a long stretch does not count", () => {
  const { ask, echo } = setUp();
  ask("a");
  expect([echo(5), echo()]).toEqual([[], ["a"]]);
});

test("after long work the rest catches up anew", () => {
  const { ask, echo } = setUp();
  ask("a");
  ask("long", 5);
  ask("c");
  expect([echo(), echo(), echo()]).toEqual([["a"], ["long"], ["c"]]);
});

test("work is not put off for ever if every echo is slow", () => {
  const { ask, echo } = setUp();
  ask("a");
  expect([echo(0.3), echo(0.3), echo(0.3)]).toEqual([[], [], ["a"]]);
});
