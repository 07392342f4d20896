import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import type { Point } from "../../../../groundstation/base/geometry/point.ts";
import { parseScenario } from "../../../../groundstation/model/scenario/load.ts";
import { findWayLeft } from "../../../../groundstation/simulation/campaign/blocked/way-left.ts";
import { box } from "../../../../groundstation/simulation/campaign/draw-walls.ts";

const folder = new URL("../../../../groundstation/simulation/campaign/blocked/", import.meta.url);

test.each(readdirSync(folder))("%s takes only types from the rest of the project", (name) => {
  expect(readFileSync(new URL(name, folder), "utf8").match(/^import (?!type )[^;]*"\.\.\/.*/gm)).toBeNull();
});

/** Robots stand at their starts, unless they are `moved`. Those whose ids begin with "dead" are. */
function judge(file: object, moved: Record<string, Point> = {}, isAnyCarried = false): string | undefined {
  const scenario = parseScenario(file);
  const fleet = scenario.robots.map((robot) => ({
    robot,
    at: moved[robot.id] ?? robot.start,
    isDead: robot.id.startsWith("dead"),
  }));
  return findWayLeft(scenario, fleet, isAnyCarried);
}

describe("with goals", () => {
  /** A robot is 0.16 m wide with its margins. */
  const door = (width: number): object => ({ size: [3, 1], obstacles: [box(1.4, width, 1.6, 1)] });
  const dead = { id: "dead", start: [1.5, 0.08] };
  const a = { id: "a", start: [0.3, 0.5] };
  const goals = [[2.7, 0.5]];

  test("a gap beside a dead robot is open as soon as it has the margins and 1 cm", () => {
    expect(judge({ map: door(0.33), robots: [a, dead], goals })).toBe(
      "the living robots fill 0 goals, and have ways to 1",
    );
    expect(judge({ map: door(0.315), robots: [a, dead], goals })).toBeUndefined();
  });

  test("nothing is excused while all robots live", () => {
    expect(judge({ map: door(0.1), robots: [a], goals })).toBe("no robot is dead");
  });

  test("a living robot in the door is no excuse, unless it is parked", () => {
    const robots = (other: object) => [
      { ...a, goal: goals[0] },
      { id: "dead", start: [0.1, 0.9] },
      { id: "b", start: dead.start, ...other },
    ];
    expect(judge({ map: door(0.2), robots: robots({ goal: dead.start }) })).toMatch(/fill 1 goals, and have ways to 2/);
    expect(judge({ map: door(0.2), robots: robots({ parked: true }) })).toBeUndefined();
  });

  test("a robot that would have to leave its goal to another counts", () => {
    const [near, far] = [
      [0.5, 0.5],
      [1, 0.5],
    ];
    const robots = [{ id: "a", start: near, goals: [near, far] }, { id: "b", start: [0.2, 0.2], goals: [near] }, dead];
    expect(judge({ map: door(0.2), robots })).toMatch(/fill 1 goals, and have ways to 2/);
  });

  test("a robot that stands inside a dead one's margin may leave, and a goal there is lost", () => {
    const robots = [a, { id: "dead", start: [0.43, 0.5] }];
    expect(judge({ map: door(0.5), robots, goals })).toMatch(/ways to 1/);
    expect(judge({ map: door(0.5), robots, goals: [[0.56, 0.5]] })).toBeUndefined();
  });
});

describe("with fixed paths", () => {
  const map = { size: [3, 3] };
  const line = (id: string, ...path: Point[]) => ({ id, path });
  const a = line("a", [0.5, 1], [2.5, 1]);
  const deadAt = (y: number) => line("dead", [2, y], [2, 2.5]);

  test("a dead robot bars the path ahead, but not one that it stands beside or behind", () => {
    expect(judge({ map, robots: [a, deadAt(1.15)] })).toBeUndefined();
    expect(judge({ map, robots: [a, deadAt(1.17)] })).toBe("the path of a is free");
    expect(judge({ map, robots: [a, deadAt(1)] }, { a: [2.15, 1] })).toBe("the path of a is free");
  });

  test("a robot that is barred bars those behind it", () => {
    expect(judge({ map, robots: [a, deadAt(1), line("b", [0.5, 0.5], [0.5, 2])] })).toBeUndefined();
  });

  test("an arc is followed", () => {
    const bend = { id: "a", path: [[1, 1], { arc: Math.PI, radius: 0.5 }] };
    expect(judge({ map, robots: [bend, line("dead", [1.5, 1.5], [2.5, 1.5])] })).toBeUndefined();
    expect(judge({ map, robots: [bend, line("dead", [1, 1.5], [0.2, 1.5])] })).toBe("the path of a is free");
  });

  test("being off its path excuses a robot only if robots were carried", () => {
    expect(judge({ map, robots: [a] }, { a: [1, 2] }, true)).toBeUndefined();
    expect(judge({ map, robots: [a] }, { a: [1, 2] })).toBe("a has left its path by itself");
  });

  test("a dead robot at its end does not excuse a living one that has arrived in another's way", () => {
    const robots = [a, line("b", [1.5, 0.3], [1.5, 1]), deadAt(2)];
    expect(judge({ map, robots }, { b: [1.5, 1], dead: [2, 2.5] })).toMatch(/in nobody's way/);
  });
});
