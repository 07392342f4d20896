import { expect, test } from "vitest";
import { Random } from "../../../../groundstation/base/random.ts";
import { fillSettings } from "../../../../groundstation/model/scenario/robots.ts";
import { Body } from "../../../../groundstation/simulation/simulator/body.ts";
import { inBursts } from "../../../../groundstation/simulation/simulator/bursts.ts";
import { Camera } from "../../../../groundstation/simulation/simulator/camera.ts";
import { VirtualClock } from "../../../../groundstation/simulation/simulator/clocks.ts";

const bodyAt = (x, faults = {}) => new Body({ ...fillSettings({}), id: `r${x}`, start: [x, 0] }, new Random(1), faults);
const spread = (values) => Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

function run(body, forward, turn, seconds) {
  body.command(0, forward, 0, turn);
  for (let step = 1; step <= seconds * 100; step++) body.step(step / 100, 0.01);
  return body;
}

test("deadband: a wheel that is asked for less stands still, and the other does not", () => {
  expect(run(bodyAt(0, { deadband: 0.05 }), 0.049, 0, 1).x).toBe(0);
  expect(run(bodyAt(0, { deadband: 0.05 }), 0.051, 0, 1).speed).toBeCloseTo(0.05, 2);
  // The wheels are asked for 0.04 and 0.06, and are 9.6 cm apart.
  expect(run(bodyAt(0, { deadband: 0.05 }), 0.05, 0.02 / 0.096, 1).turnRate).toBeCloseTo(0.06 / 0.096, 1);
});

test("sluggish: the body has 63% of its speed after that long", () => {
  expect(run(bodyAt(0, { sluggish: 0.3 }), 0.2, 0, 0.3).speed / 0.2).toBeCloseTo(0.63, 1);
});

async function pictures(faults, count) {
  const clock = new VirtualClock();
  const seen = [];
  const bus = { publish: (topic, payload) => seen.push({ topic, ...JSON.parse(String(payload)) }) };
  const camera = new Camera([bodyAt(0), bodyAt(1)], "lab", bus, clock, new Random(2), faults);
  for (let frame = 0; frame < count; frame++) clock.at(frame / 15, () => camera.capture(frame / 15));
  await clock.run(() => false);
  return seen.filter(({ topic }) => topic === "giveway/1/lab/r0/position");
}

test("noise: in metres, and four times that in radians", async () => {
  const seen = await pictures({ noise: 0.01 }, 2000);
  expect(spread(seen.map(({ y }) => y))).toBeCloseTo(0.01, 3);
  expect(spread(seen.map(({ heading }) => heading))).toBeCloseTo(0.04, 2);
  expect(seen.every(({ time, age }, at) => age >= 0.05 && age <= 0.15001 && time > (seen[at - 1]?.time ?? -1))).toBe(
    true,
  );
});

test("misread: that share of pictures swaps two robots, or turns one round", async () => {
  const seen = await pictures({ misread: 0.2 }, 4000);
  expect(seen.filter(({ x }) => x > 0.5).length / seen.length).toBeCloseTo(0.1, 1);
  expect(seen.filter(({ heading }) => Math.abs(heading) > 3).length / seen.length).toBeCloseTo(0.05, 1);
});

test("burst: about every 8 s a link stalls for 1 s up to that long, and loses nothing", async () => {
  const clock = new VirtualClock();
  const arrivals = [];
  const open = () => ({ write: (number) => arrivals.push({ number, at: clock.now() }) });
  const wire = inBursts(open, 3, clock, new Random(3))({});
  for (let number = 0; number < 80_000; number++) clock.at(number / 100, () => wire.write(number));
  await clock.run(() => arrivals.length === 80_000);
  const stalls = arrivals.map(({ at }, index) => at - (arrivals[index - 1]?.at ?? 0)).filter((gap) => gap > 0.02);
  expect(arrivals.every(({ number }, index) => number === index)).toBe(true);
  expect(stalls.length / 100).toBeCloseTo(1, 0.8);
  expect([Math.min(...stalls), Math.max(...stalls)]).toEqual([expect.closeTo(1, 0.7), expect.closeTo(3, 0.7)]);
});
