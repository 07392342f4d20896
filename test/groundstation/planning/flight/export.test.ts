// The exported files are read back here with nothing of the product's, in the single precision that a Crazyflie has.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { packageRoot } from "../../../../groundstation/base/package-root.ts";
import { openWorkplace } from "../../../support/command.ts";

const HEADER =
  "duration,x^0,x^1,x^2,x^3,x^4,x^5,x^6,x^7,y^0,y^1,y^2,y^3,y^4,y^5,y^6,y^7,z^0,z^1,z^2,z^3,z^4,z^5,z^6,z^7,yaw^0,yaw^1,yaw^2,yaw^3,yaw^4,yaw^5,yaw^6,yaw^7";
const CHAMBERS = join(packageRoot, "examples/chambers.yaml");

function workplace(files = {}) {
  const place = openWorkplace(files);
  onTestFinished(place.close);
  const run = (...args) => place.start(...args).ended;
  const read = (...path) =>
    readFileSync(join(place.folder, ...path), "utf8")
      .trim()
      .split("\n");
  const load = (...path) => {
    const [header, ...lines] = read(...path);
    const rows = lines.map((line) => line.split(",").map(Number).map(Math.fround));
    expect([header, rows.every(({ length }) => length === 33), rows.length > 1, rows.length * 132 <= 4096]).toEqual([
      HEADER,
      true,
      true,
      true,
    ]);
    return rows;
  };
  return { folder: place.folder, run, read, load };
}

function evaluate(row, t, order) {
  return [1, 9, 17].map((first) => {
    let axis = row.slice(first, first + 8);
    for (let done = 0; done < order; done++) axis = axis.slice(1).map((value, power) => value * (power + 1));
    return axis.reduce((sum, value, power) => sum + value * t ** power, 0);
  });
}

function stateAt(rows, time, order) {
  let rest = time;
  for (const row of rows) {
    if (rest <= row[0]) return evaluate(row, rest, order);
    rest -= row[0];
  }
  return evaluate(rows.at(-1), rows.at(-1)[0], order);
}

const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

test("the example's files hold the checked flights, continuous through jerk, in a quarter of the stop-and-go time", async () => {
  const { folder, run, read, load } = workplace();
  const planned = await run("plan", CHAMBERS, "--crazyswarm", "out", "--trace", "trace.csv", "--dt", "0.05", "--json");
  expect(planned).toMatchObject({ code: 0, stderr: "" });
  const report = JSON.parse(planned.stdout);
  expect(report).toMatchObject({ ok: true, robots: 6, arrived: 6, rounds: 3, unfilledGoals: [] });
  const halting = JSON.parse((await run("plan", CHAMBERS, "--no-refine", "--json")).stdout);
  expect(report.makespan).toBeLessThan(halting.makespan / 4);

  const rounds = readdirSync(join(folder, "out")).sort();
  expect(rounds).toEqual(["round-1", "round-2", "round-3"]);
  const ids = [1, 2, 3, 4, 5, 6].map((number) => `cf${number}`);
  const flights = new Map(ids.map((id) => [id, rounds.flatMap((round) => load("out", round, `${id}.csv`))]));
  for (const rows of flights.values()) {
    for (let order = 0; order <= 3; order++) {
      for (const [at, row] of rows.slice(1).entries())
        expect(evaluate(row, 0, order)).toEqual(near(evaluate(rows[at], rows[at][0], order), order < 2 ? 4 : 2));
      if (order > 0)
        expect([...stateAt(rows, 0, order), ...stateAt(rows, 99, order)]).toEqual(near(Array(6).fill(0), 2));
    }
  }

  const [header, ...lines] = read("trace.csv");
  expect([header, lines.length > 6 * 300]).toEqual(["t,robot,x,y,z", true]);
  for (const [t, id, ...traced] of lines.map((line) => line.split(","))) {
    const [place, velocity, acceleration] = [0, 1, 2].map((order) => stateAt(flights.get(id), Number(t), order));
    expect(place).toEqual(near(traced.map(Number), 4));
    expect(Math.max(Math.hypot(...velocity) / 3, Math.hypot(...acceleration) / 2)).toBeLessThan(1);
    for (const other of ids.filter((name) => name < id)) {
      const [x, y, z] = stateAt(flights.get(other), Number(t), 0).map((value, axis) => value - place[axis]);
      expect(Math.hypot(x / 0.2, y / 0.2, z / 0.4)).toBeGreaterThan(1);
    }
  }
});

test("any id gives a file of its own in the folder, also for a vehicle that stays", async () => {
  const robots = ["../up", "Ab", "aB"].map((id, at) => ({ id, start: [1, 1 + at, 1] }));
  const { folder, run, load } = workplace({ "air.json": { map: { size: [4, 4, 2] }, robots, goals: [[2, 1, 1]] } });
  expect(await run("plan", "air.json", "--crazyswarm", "out")).toMatchObject({ code: 0 });
  expect(readdirSync(join(folder, "out")).sort()).toEqual(["%2e%2e%2fup.csv", "Ab.csv", "aB~3.csv"]);
  expect(stateAt(load("out", "Ab.csv"), 3, 0)).toEqual([1, 2, 1]);
});

test("what does not fit a Crazyflie is refused, and so is what Giveway cannot do with a flight", async () => {
  const boxes = Array.from({ length: 32 }, (_, wall) => [
    [1 + wall / 2, wall % 2, 0],
    [1.05 + wall / 2, 1 + (wall % 2) + 0.5, 1],
  ]);
  const maze = {
    map: { size: [18, 2.5, 1], boxes },
    robots: [{ id: "a", start: [0.5, 1, 0.5] }],
    goals: [[17.5, 1, 0.5]],
  };
  const { folder, run } = workplace({ "maze.json": maze });
  const refused = await run("plan", "maze.json", "--crazyswarm", "out");
  expect([refused.code, existsSync(join(folder, "out"))]).toEqual([1, false]);
  expect(refused.stderr).toMatch(/maze.json: a Crazyflie holds 31 pieces, and in round 1 a needs \d+; add a wave/);
  expect(await run("sim", "maze.json")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("quadrotors are not driven by Giveway"),
  });
  expect(await run("plan", "maze.json", "--svg", "a.svg")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("--svg: is for robots on a floor"),
  });
});

test("a round in which nobody moves is a hover, and what is left of an earlier export is named", async () => {
  const scenario = {
    map: { size: [6, 4, 3] },
    defaults: { drive: "quadrotor" },
    robots: [{ id: "a", start: [1, 3, 1] }],
  };
  const { run, load } = workplace({
    "two.yaml": { ...scenario, waves: [[[1, 3, 1]], [[5, 3, 1]]] },
    "one.yaml": { ...scenario, goals: [[2, 3, 1]] },
  });
  expect(await run("plan", "two.yaml", "--crazyswarm", "out")).toMatchObject({ code: 0, stderr: "" });
  const rows = load("out", "round-1", "a.csv");
  expect([rows.every(([duration]) => duration > 0), stateAt(rows, 0.015, 0)]).toEqual([true, [1, 3, 1]]);
  expect((await run("plan", "one.yaml", "--crazyswarm", "out")).stderr).toContain("round-1: is from an earlier export");
});
