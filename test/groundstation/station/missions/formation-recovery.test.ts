import { expect, test } from "vitest";
import { box } from "../../../support/scenarios.ts";
import { TestFleet } from "./test-fleet.ts";

const map = { size: [4, 2], obstacles: [box(1.8, 0.8, 2.2, 1.2)] };
const to = [
  [3.5, 1],
  [0.5, 0.5],
  [0.5, 1.6],
];

test("after a robot has died, and the station has restarted, the rest visit the stops that are left in turn", async () => {
  const floor = await TestFleet.open({ a: [0.5, 0.75], b: [0.5, 1], c: [0.5, 1.25] }, { map });
  await floor.send({ map, formation: { to } });
  const visits = [];
  const watchUntil = (isDone) =>
    floor.until(() => {
      const stop = to.findIndex(([x, y]) =>
        ["a", "c"].map(floor.body).every((body) => Math.hypot(body.x - x, body.y - y) < 0.2),
      );
      if (stop >= 0 && stop !== visits.at(-1)) visits.push(stop);
      return isDone();
    });
  await watchUntil(() => floor.mission.round === 2 && floor.body("b").x < 2.8);
  await floor.switchOff("b");
  await watchUntil(() => floor.mission.state === "replanning");
  await floor.killStation();
  await floor.startStation();
  await watchUntil(() => floor.mission.replans === 1);
  await watchUntil(() => floor.mission.state === "blocked");
  expect([visits, floor.mission.cause]).toEqual([
    [0, 1, 2],
    "1 goal cannot be reached; left out: b (offline); not all robots came to formation.to[1]",
  ]);
});

test("a robot that stalls in a door makes the formation miss no stop", async () => {
  const walled = { size: [4, 2], obstacles: [box(2, 0, 2.1, 0.87), box(2, 1.13, 2.1, 2)] };
  const floor = await TestFleet.open({ a: [0.9, 0.7], b: [0.9, 1], c: [0.9, 1.3] }, { map: walled });
  const { bodies } = floor.world;
  await floor.send({ map: walled, formation: { to: [3.3, 0.5].map((x) => [x, 1]) } });
  await floor.until(() => bodies.some(({ x }) => x > 2.03));
  const first = bodies.find(({ x }) => x > 2.03);
  first.frozen = true;
  await floor.wait(25);
  first.frozen = false;
  await floor.until(() => bodies.every(({ x }) => x > 3));
  await floor.until(() => floor.mission.state === "done");
  expect(Math.max(...bodies.map(({ x }) => x))).toBeLessThan(0.8);
});
