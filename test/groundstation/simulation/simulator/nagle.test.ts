import { expect, test } from "vitest";
import { VirtualClock } from "../../../../groundstation/simulation/simulator/clocks.ts";
import { NagleSender } from "../../../../groundstation/simulation/simulator/nagle.ts";

/** What reaches the broker, and at which millisecond. Each way takes 10, and an acknowledgement is held for 200. */
async function arrivals(writes: [number, number][], answers: number[] = []) {
  const clock = new VirtualClock();
  const lane = (arrive) => clock.at(clock.now() + 0.01, arrive);
  const got = [];
  const sender = new NagleSender(clock, { up: lane, down: lane }, 0.2, ({ length }) =>
    got.push([Math.round(clock.now() * 1000), length]),
  );
  for (const [time, length] of writes) clock.at(time / 1000, () => sender.write(new Uint8Array(length)));
  for (const time of answers) clock.at(time / 1000, () => sender.answer(() => {}));
  await clock.run(() => false);
  return got;
}

test("short writes wait for the delayed acknowledgement of the one before, and leave together", async () => {
  expect(
    await arrivals([
      [0, 5],
      [20, 6],
      [30, 7],
      [1000, 8],
    ]),
  ).toEqual([
    [10, 5],
    [230, 13],
    [1010, 8],
  ]);
});

test("data from the broker brings the acknowledgement, once the write has got there", async () => {
  expect(
    await arrivals(
      [
        [0, 5],
        [1, 6],
      ],
      [5, 50],
    ),
  ).toEqual([
    [10, 5],
    [70, 6],
  ]);
});

test("a full segment does not wait", async () => {
  expect(
    await arrivals([
      [0, 5],
      [20, 1500],
    ]),
  ).toEqual([
    [10, 5],
    [30, 1500],
  ]);
});
