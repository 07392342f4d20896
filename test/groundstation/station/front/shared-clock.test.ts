import { expect, test } from "vitest";
import { sleep, systemClock } from "../../../../groundstation/base/clock.ts";
import { clockOffset, clockWith } from "../../../../groundstation/station/front/shared-clock.ts";

const DAY = 86_400;

test("the clock of a process that is a day ahead tells that time, and its timers go by it", async () => {
  const clock = clockWith(clockOffset() + DAY);
  await sleep(clock, 0);
  expect((clock.now() - systemClock.now()) / DAY).toBeCloseTo(1);
});
