import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { InputError } from "../../../../groundstation/base/errors.ts";
import { loadScenario } from "../../../../groundstation/model/scenario/load.ts";
import { openWorkplace } from "../../../support/command.ts";

const MAP = "type octile\nheight 2\nwidth 5\nmap\n.....\n@@.@@\n";
const SCEN = "version 1\n0\tmaps/a b.map\t5\t2\t0\t0\t4\t0\t4\n0\tmaps/a b.map\t5\t2\t4\t0\t1\t0\t3.0\n";
const INSTANCE = {
  map: {
    dimensions: [5, 2],
    obstacles: [
      [0, 1],
      [1, 1],
      [3, 1],
      [4, 1],
    ],
  },
  agents: [
    {
      name: "one",
      start: [0, 0],
      potentialGoals: [
        [4, 0],
        [3, 0],
      ],
    },
    { name: "two", start: [1, 0], potentialGoals: [] },
  ],
};

function workplace(files = {}) {
  const place = openWorkplace({ "a b.map": MAP, "a.scen": SCEN, "a.yaml": INSTANCE, ...files });
  onTestFinished(place.close);
  return { ...place, load: (name, options) => loadScenario(join(place.folder, name), options) };
}

test.each([SCEN, `\ufeff${SCEN.replaceAll("\n", "\r\n").replaceAll("\t", " ").replace("1", "1.0").trim()}`])(
  "a .scen is read as saved, case %#",
  (text) => {
    const { robots, objective } = workplace({ "a.scen": text }).load("a.scen");
    expect([objective, robots]).toMatchObject([
      "total",
      [
        { start: [0.5, 0.5], goals: [[4.5, 0.5]], radius: 0.35, margin: 0, maxSpeed: 1 },
        { start: [4.5, 0.5], goals: [[1.5, 0.5]] },
      ],
    ]);
  },
);

test("its first agents can be taken, and their goals shared", () => {
  const { robots, goals, objective } = workplace().load("a.scen", { robots: 1, anyGoal: true });
  expect([robots.map((robot) => robot.goals), goals, objective]).toEqual([[undefined], [[4.5, 0.5]], "makespan"]);
});

test.each([
  [{ "a.scen": "version 2\n" }, /a\.scen:1: a MovingAI scenario has "version 1" here/],
  [{ "a.scen": "version 1\n" }, /lists no agents/],
  [{ "a.scen": `${SCEN}0 x.map 5\n` }, /a\.scen:4: must be "bucket map/],
  [{ "a.scen": SCEN.replaceAll("a b", "gone") }, /a\.scen:2: its map: .*gone\.map: no such file/],
  [{ "a.scen": SCEN.replace("5\t2", "6\t2") }, /a\.scen:2: is for a map of 6 by 2/],
  [
    { "a.scen": SCEN.replace("1\t0\t3.0", "1\t1\t3") },
    /a\.scen:3: robots\[1\]\.goal \(id "r1"\): \[1\.5, 1\.5\] is inside a wall/,
  ],
  [{ "a.yaml": { ...INSTANCE, agents: [{ start: [0, 0] }] } }, /agents\[0\]: needs a goal or potentialGoals/],
  [
    { "a.yaml": { ...INSTANCE, map: { dimensions: [2, 2], obstacles: [[2, 0]] } } },
    /map\.obstacles\[0\]: is outside the map/,
  ],
])("a fault is named with its place, case %#", (files, message) => {
  const load = () => workplace(files).load(Object.keys(files)[0]);
  expect(load).toThrow(InputError);
  expect(load).toThrow(message);
});

test("the commands plan and drive both kinds of file, and refuse flags that do not apply", async () => {
  const place = workplace({
    "own.yaml": { map: { size: [2, 2] }, robots: [{ id: "a", start: [1, 1] }], goals: [[1, 1.5]] },
  });
  const reportOf = async (...args) => JSON.parse((await place.run(...args, "--json")).stdout);
  const reports = await Promise.all([
    reportOf("plan", "a.yaml", "--steps", 5),
    reportOf("sim", "a.scen", "--steps", 20),
    reportOf("plan", "a.scen", "--robots", 3),
    reportOf("plan", "own.yaml", "--planner", "penalty"),
  ]);
  expect(reports).toMatchObject([
    { ok: true, arrived: 1, steps: 5 },
    { ok: true, arrived: 2 },
    { error: "--robots: a.scen has only 2 agents" },
    { error: "--planner: needs robots with goals of their own, and own.yaml has none" },
  ]);
});
