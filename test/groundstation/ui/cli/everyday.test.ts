// init, check, help and Ctrl-C.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv } from "ajv";
import { afterAll, expect, test, vi } from "vitest";
import { parse } from "yaml";
import { check, InputError, MissionError, plan, simulate } from "../../../../dist/index.js";
import { packageRoot } from "../../../../groundstation/base/package-root.ts";
import { scenarioJsonSchema } from "../../../../groundstation/model/scenario/json-schema.ts";
import { openWorkplace } from "../../../support/command.ts";
import { examplePath } from "../../../support/examples.ts";

const place = openWorkplace();
afterAll(place.close);
const read = (name) => readFileSync(join(place.folder, name), "utf8");

test.each(["first.yaml", "Über uns/first.JSON"])("giveway init %s plans, and is never overwritten", async (file) => {
  expect((await place.run("init", file)).code).toBe(0);
  expect(read(file)).toContain("./scenario.schema.json");
  expect((await plan(join(place.folder, file))).report).toMatchObject({ ok: true, arrived: 3 });
  expect(await place.run("init", file)).toMatchObject({ code: 2, stderr: expect.stringContaining("is there already") });
});

test("the shipped schema is up to date, passes every example, and fails a misspelt key", () => {
  const schema = JSON.parse(readFileSync(join(packageRoot, "scenario.schema.json"), "utf8"));
  expect(schema, "run: npm run schema").toEqual(scenarioJsonSchema());
  const isValid = new Ajv({ strict: false }).compile(schema);
  const files = readdirSync(join(packageRoot, "examples")).filter((name) => name.endsWith(".yaml"));
  const dataOf = (name) => parse(readFileSync(join(packageRoot, "examples", name), "utf8"));
  expect(files.filter((name) => !isValid(dataOf(name)))).toEqual(["fleet.yaml", "goals.yaml"]);
  const changes = [{ goals: "goals.csv" }, { objectiv: "total" }, { goals: [[1]] }];
  expect(changes.map((change) => isValid({ ...dataOf("first.yaml"), ...change }))).toEqual([true, false, false]);
});

test.each(["four", "chambers"])(
  "giveway check passes a plan of %s, and fails it once its robots have grown",
  async (name) => {
    const { plan: saved } = await plan(examplePath(name));
    place.write("good.json", saved);
    expect(await place.run("check", "good.json")).toMatchObject({
      code: 0,
      stdout: expect.stringContaining("good.json passes"),
    });
    for (const robot of saved.scenario.robots) robot.radius *= 3;
    place.write("bad.json", saved);
    const { code, stdout, stderr } = await place.run("check", "bad.json", "--json");
    expect([code, JSON.parse(stdout), stderr]).toEqual([
      1,
      { ...check(saved), ok: false },
      expect.stringContaining("overlap"),
    ]);
    await expect(simulate(saved)).rejects.toThrow("overlap");
  },
);

test.each(["first", "corridor-swap", "forklift", "clothoids", "formation"])(
  "check sees robots that stay at home in %s, and a key that it skips",
  async (name) => {
    const { plan: saved } = await plan(examplePath(name));
    place.write("plan.json", saved);
    expect(await place.run("check", "plan.json")).toMatchObject({ code: 0, stderr: "" });
    for (const round of saved.rounds)
      for (const leg of round.legs)
        Object.assign(leg, { goal: null, route: [], trajectory: [{ t: 0, s: 0, v: 0, a: 0 }] });
    saved.scenario.robots[0].Radius = 9;
    place.write("plan.json", saved);
    expect(await place.run("check", "plan.json")).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("not read: scenario.robots[0].Radius"),
    });
  },
);

test.each([
  ["plan", "--out", "own.yaml"],
  ["plan", "--trace", "goals.csv"],
  ["sim", "--record", "./own.yaml"],
])("giveway %s %s %s leaves its input alone", async (name, ...flag) => {
  const files = {
    "own.yaml": "map: { size: [3, 2] }\nrobots: [{ id: a, start: [1, 1] }]\ngoals: goals.csv",
    "goals.csv": "2,1",
  };
  for (const [file, text] of Object.entries(files)) place.write(file, text);
  expect(await place.run(name, "own.yaml", ...flag)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("inputs"),
  });
  expect(Object.keys(files).map(read)).toEqual(Object.values(files));
});

test("what is no plan, or a newer one, is bad input", async () => {
  place.write("newer.json", { format: "giveway-plan", version: 2 });
  place.write("other.json", [1]);
  expect(await place.run("check", "newer.json")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("needs a newer Giveway"),
  });
  expect(await place.run("check", "other.json")).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("not a plan"),
  });
});

test("the API tells bad input from a mission without a plan", async () => {
  await expect(plan(examplePath("first"), { budgt: 1 })).rejects.toThrow('did you mean "budget"?');
  await expect(plan({})).rejects.toBeInstanceOf(InputError);
  const robots = [
    {
      id: "a",
      path: [
        [1, 1],
        [2, 1],
      ],
    },
    {
      id: "b",
      path: [
        [2, 1],
        [1, 1],
      ],
    },
  ];
  await expect(plan({ map: { size: [3, 2] }, robots })).rejects.toBeInstanceOf(MissionError);
});

test("every command's help has an example", async () => {
  const names = [
    ...(await place.run("--help")).stdout.split("Commands:")[1].matchAll(/^ {2}(?!help|giveway)(\w+)/gm),
  ].map(([, name]) => name);
  expect(names.length).toBeGreaterThan(15);
  for (const name of names)
    expect((await place.run(name, "--help")).stdout).toMatch(new RegExp(`Examples?:\\n {2}giveway ${name}\\b`));
});

test.each(["plan", "sim"])("Ctrl-C ends giveway %s, and leaves the earlier file and no draft", async (name) => {
  place.write("trace.csv", "earlier");
  const drafts = () => readdirSync(place.folder).filter((file) => file.endsWith(".part"));
  const command = place.start(
    name,
    examplePath("convoy"),
    "--trace",
    "trace.csv",
    "--dt",
    name === "plan" ? 0.0001 : 0.001,
  );
  await vi.waitUntil(() => drafts().length > 0, { timeout: 60_000, interval: 5 });
  expect((await command.end()).code).not.toBe(0);
  expect([read("trace.csv").slice(0, 20), drafts()]).toEqual(["earlier", []]);
});
