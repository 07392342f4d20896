import fc from "fast-check";
import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { FreeSpace } from "../../../../groundstation/model/maps/free-space.ts";
import { polygonsOf } from "../../../../groundstation/model/maps/polygons.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { planMission } from "../../../../groundstation/planning/plan-mission.ts";
import { History } from "../../../../groundstation/ui/views/history.ts";
import { leastGap } from "../../../../groundstation/ui/views/least-gap.ts";
import { LiveFeed } from "../../../../groundstation/ui/views/live-feed.ts";
import { PlanFeed } from "../../../../groundstation/ui/views/plan-feed.ts";
import { planToSvg } from "../../../../groundstation/ui/views/plan-svg.ts";
import { randomScenario } from "../../../support/scenarios.ts";
import { TestFleet } from "../../station/missions/test-fleet.ts";

const isInside = (ring, x, y) => new FreeSpace({ kind: "polygons", boundary: ring, obstacles: [] }).contains(x, y);

test("a chart's blocked slots hold every time and place at which the neighbour would be hit, and never the plan", () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const feed = new PlanFeed(planMission(randomScenario(seed, { robots: 6, size: 1.6 })));
      const times = Array.from({ length: 40 }, (_, step) => ((step + 0.5) / 40) * feed.about.span[1]);
      const frames = times.map((time) => feed.frame(time));
      feed.scene(0).parts.forEach(({ id, route }, robot) => {
        const { blocked = [], length } = feed.chart(id, 0) ?? {};
        const blockers = (time, s) => blocked.filter(({ outline }) => isInside(outline, time, s)).map(({ by }) => by);
        for (const { time, robots } of frames) {
          const { passed, position } = robots[robot];
          if (route.length === 0 || passed < 0.01 || passed > length - 0.01) continue;
          expect(blockers(time, passed)).toEqual([]);
          for (const then of frames) {
            const isHit = (other) =>
              other.id !== id &&
              other.state === "driving" &&
              Math.hypot(other.position.x - position.x, other.position.y - position.y) < 0.12;
            expect(blockers(then.time, passed)).toEqual(
              expect.arrayContaining(then.robots.filter(isHit).map((other) => other.id)),
            );
          }
        }
      });
    }),
    { numRuns: 8 },
  );
});

test("a waiting robot is shown with whom it waits for, and where", async () => {
  const floor = await TestFleet.open({ front: [0.8, 1], back: [0.4, 1] });
  const feed = new LiveFeed({ kind: "station" }, floor.service);
  floor.body("front").frozen = true;
  await floor.send({
    goals: [
      [2.6, 1],
      [2.2, 1],
    ],
  });
  await floor.wait(10);
  const [back, front] = feed.frame().robots;
  expect([back.wait.for, front.wait]).toEqual(["front", null]);
  expect(0.4 + back.wait.gate).toBeCloseTo(floor.body("back").x, 1);
  floor.body("front").frozen = false;
  await floor.finish([[2.6, 1]]);
  expect(feed.timeline().rows[0]).toEqual({ id: "back", activities: expect.stringMatching(/d+w{12,}d+/) });
});

test("a mission of any length has a timeline of bounded size, which keeps its worst moments", () => {
  const history = new History();
  for (let step = 0; step < 100_000; step++) {
    const robots = [{ id: "a", state: step === 77_777 ? "unsure" : "driving", wait: null, passed: step }];
    history.add({
      time: step / 4,
      gap: step === 33_333 ? 0.01 : 0.5,
      robots,
      mission: { robots: ["a"], time: step / 4 },
    });
  }
  const { gaps, rows, step } = history.timeline();
  expect(gaps.length).toBeLessThanOrEqual(512);
  expect(gaps.indexOf(0.01)).toBe(Math.floor(33_333 / 4 / step));
  expect(rows[0].activities).toMatch(/^d+td+$/);
});

test("the least gap is that of all pairs", () => {
  const number = fc.integer({ min: 1, max: 1000 }).map((value) => value / 100);
  const robot = fc.record({ radius: number.map((value) => value / 20), position: fc.record({ x: number, y: number }) });
  fc.assert(
    fc.property(fc.array(robot, { minLength: 2, maxLength: 30 }), (robots) => {
      const gap = (a, b) => Math.hypot(a.position.x - b.position.x, a.position.y - b.position.y) - a.radius - b.radius;
      expect(leastGap(robots)).toBeCloseTo(
        Math.min(...robots.flatMap((a, at) => robots.slice(0, at).map((b) => gap(a, b)))),
        2,
      );
    }),
  );
});

test("a grid's rectangles cover its blocked cells and no others", () => {
  fc.assert(
    fc.property(fc.uint8Array({ minLength: 35, maxLength: 35, max: 1 }), (blocked) => {
      const grid = { kind: "grid", columns: 7, rows: 5, cell: 0.5, origin: [1, 2], yaw: Math.PI / 2, blocked };
      const space = new FreeSpace(polygonsOf(grid));
      const isFree = (_, at) => space.contains(1 - 0.5 * (Math.floor(at / 7) + 0.5), 2 + 0.5 * ((at % 7) + 0.5));
      expect([...blocked].map(isFree)).toEqual([...blocked].map((cell) => cell === 0));
    }),
  );
});

test("a plan's drawing is well-formed, has every robot, goal and round, and keeps names as text", () => {
  const id = '</title><script>"&';
  const scenario = {
    name: "<b>\u0007",
    map: { size: [2, 1] },
    robots: [{ id, start: [0.2, 0.5] }],
    goals: [
      [1, 0.5],
      [1.8, 0.5],
    ],
    rounds: true,
  };
  const [tags, texts] = [[], []];
  const parser = new SaxesParser();
  parser.on("opentag", (tag) => tags.push(tag));
  parser.on("text", (text) => texts.push(text));
  parser.write(planToSvg(planMission(parseScenario(scenario)))).close();
  expect(new Set(tags.map(({ name }) => name))).toEqual(
    new Set(["svg", "title", "rect", "path", "g", "circle", "text"]),
  );
  expect(texts).toContain(id);
  // 900 pixels for two metres, inside a border of 16.
  expect(tags.filter(({ name }) => name === "circle").map(({ attributes }) => attributes.cx)).toEqual([
    "466",
    "826",
    "106",
  ]);
  expect(tags.filter(({ attributes }) => attributes["stroke-dasharray"])).toHaveLength(1);
});
