import { execFile } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:net";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { readJson } from "../../../../groundstation/base/input/read-json.ts";
import { checkPlan } from "../../../../groundstation/model/checker/check.ts";
import { readPlan } from "../../../../groundstation/model/plan-files/plan-file.ts";
import { openWorkplace } from "../../../support/command.ts";
import { examplePath } from "../../../support/examples.ts";
import { radial } from "../../../support/fields.ts";
import { folder, write } from "../../model/maps/fixtures.ts";

const BIN = fileURLToPath(new URL("../../../../bin/giveway.js", import.meta.url));
const CONTRACT = ["ok", "robots", "arrived", "makespan", "totalTime", "minClearance", "planMs"];

const giveway = (args, env = {}) =>
  new Promise((done) => {
    execFile(
      process.execPath,
      [BIN, ...args],
      { cwd: folder, env: { ...process.env, ...env } },
      (error, stdout, stderr) => done({ code: error?.code ?? 0, stdout, stderr }),
    );
  });

const read = (name) => readFileSync(join(folder, name), "utf8");

describe.each(["plan", "sim"])("giveway %s", (command) => {
  test("prints one JSON object, and traces every robot at every step until all are at rest", async () => {
    const { code, stdout, stderr } = await giveway([
      command,
      examplePath("four"),
      "--json",
      "--trace",
      "t.csv",
      "--dt",
      "0.025",
    ]);
    expect([code, stderr]).toEqual([0, ""]);
    const report = JSON.parse(stdout);
    expect(Object.keys(report)).toEqual(expect.arrayContaining(CONTRACT));
    expect(report).toMatchObject({ ok: true, robots: 4, arrived: 4 });

    const [header, ...lines] = read("t.csv").trimEnd().split("\n");
    expect(header).toBe("t,robot,x,y");
    expect(lines[0]).toBe("0.000000,a,0.400000,0.250000");
    expect(lines.map((line) => line.split(",", 2).join())).toEqual(
      lines.map((_, row) => `${(Math.floor(row / 4) * 0.025).toFixed(6)},${"abcd"[row % 4]}`),
    );
    const rows = lines.map((line) => line.split(",").map(Number));
    expect(rows.at(-1)[0]).toBeGreaterThanOrEqual(report.makespan);
    const ends = rows
      .slice(-4)
      .map(([, , x, y]) => [x, y])
      .sort((a, b) => a[1] - b[1]);
    expect(ends).toEqual(
      [
        [1.7, 0.25],
        [1.9, 0.55],
        [1.9, 0.85],
        [1.7, 1.15],
      ].map((goal) => goal.map((value) => expect.closeTo(value, 1.5))),
    );
    const gaps = rows.flatMap(([, , x, y], row) =>
      rows.slice(row - (row % 4), row).map((other) => Math.hypot(other[2] - x, other[3] - y) - 0.12),
    );
    expect(Math.min(...gaps)).toBeCloseTo(report.minClearance, 3);
  });

  const room = "map: { size: [4, 4], obstacles: [[[2, 0], [2.2, 0], [2.2, 4], [2, 4]]] }\n";
  const one = "robots: [{ id: r1, start: [1, 1] }]\n";
  test.each([
    ["a start inside a wall", `${room}robots: [{ id: r1, start: [2.1, 1] }]\ngoals: [[1, 2]]`, 2, /r1.*wall/],
    [
      "overlapping robots",
      `${room}robots: [{ id: r1, start: [1, 1] }, { id: r2, start: [1.1, 1] }]\ngoals: [[1, 2]]`,
      2,
      /r2.*r1/,
    ],
    ["a misspelt key", `${room}${one}gaols: [[1, 2]]`, 2, /gaols.*goals/],
    ["a missing map", `map: { file: nowhere.map }\n${one}goals: [[1, 2]]`, 2, /nowhere\.map/],
    ["an impossible mission", `${room}${one}goals: [[3, 2]]`, 1, /unreachable.*goals\[0\] at \(3, 2\)/],
  ])("names the cause of %s", async (_name, text, exitCode, cause) => {
    write("bad.yaml", text);
    const { code, stdout, stderr } = await giveway([command, "bad.yaml", "--json"]);
    expect(code).toBe(exitCode);
    expect(stderr).toMatch(/^error: bad\.yaml[^\n]*\n$/);
    expect(stderr).toMatch(cause);
    expect(Object.keys(JSON.parse(stdout))).toEqual(expect.arrayContaining(CONTRACT));
    expect(JSON.parse(stdout)).toMatchObject({ ok: false, arrived: 0 });
  });
});

test.each([
  [["plan", "absent.yaml"], /absent\.yaml/],
  [["plan", "FOUR", "--dt", "0"], /--dt.*must be a number/],
  [["plan", "FOUR", "--out", "no/folder.json"], /no\/folder\.json: cannot be written: no such file or directory\n$/],
  [["sim", "FOUR", "--seed", "1.5"], /whole number/],
  [["sim", "FOUR", "--faults", "los=0.1"], /"los" is not a fault/],
  [["sim", "FOUR", "--faults", "loss=2"], /loss must be a number from 0 to 1/],
  [["sim", "FOUR", "--broker", "mqtt://127.0.0.1:1"], /needs --live/],
  [["sim", "FOUR", "--live", "--broker", "nonsense"], /must look like mqtt:/],
  [["sim", "FOUR", "--runtime", "espruino"], /no Espruino interpreter/],
  [["build", "--board", "../x"], /the boards are: .*simulator/],
  [["fly"], /unknown command/],
])("giveway %j is bad input", async (args, cause) => {
  const given = args.map((arg) => (arg === "FOUR" ? examplePath("four") : arg));
  const { code, stderr } = await giveway(given, { GIVEWAY_ESPRUINO: join(folder, "absent") });
  expect(stderr).toMatch(cause);
  expect(stderr).not.toMatch(/\n\s+at /);
  expect(code).toBe(2);
});

test("a broker that hangs up fails the run, and leaves an earlier trace as it was", async () => {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(0, "127.0.0.1"), "listening");
  write("kept.csv", "earlier");
  const broker = `mqtt://127.0.0.1:${server.address().port}`;
  const { code, stderr } = await giveway([
    "sim",
    examplePath("four"),
    "--live",
    "--broker",
    broker,
    "--trace",
    "kept.csv",
  ]);
  server.close();
  expect([code, read("kept.csv")]).toEqual([1, "earlier"]);
  expect(stderr).toMatch(/cannot connect to the broker at 127\.0\.0\.1/);
  expect(readdirSync(folder).filter((name) => name.endsWith(".part"))).toEqual([]);
});

test("a mission that is too long to dispatch names its file and its robot", async () => {
  const rows = Array.from({ length: 161 }, (_, row) => (row % 2 === 0 ? "..." : row % 4 === 1 ? "@@." : ".@@"));
  write("snake.map", `type octile\nheight 161\nwidth 3\nmap\n${rows.join("\n")}\n`);
  write("snake.yaml", "map: { file: snake.map }\nrobots: [{ id: r1, start: [0.5, 0.5] }]\ngoals: [[2.5, 160.5]]");
  const { code, stderr } = await giveway(["sim", "snake.yaml"]);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: snake\.yaml: robot r1: .* at most 8192 bytes/)]);
});

test("a saved plan has its version and its map, and passes the checker again", async () => {
  write("bay.map", "type octile\nheight 2\nwidth 3\nmap\n@..\n...\n");
  write("bay.yaml", "map: { file: bay.map }\nrobots: [{ id: r1, start: [0.5, 1.5] }]\ngoals: [[1.5, 0.5]]");
  expect((await giveway(["plan", "bay.yaml", "--out", "plan.json", "--budget", "1"])).code).toBe(0);
  const { format, version, scenario, rounds } = JSON.parse(read("plan.json"));
  expect([format, version, scenario.map.blocked]).toEqual(["giveway-plan", 1, [0, 1, 5]]);
  const map = { ...scenario.map, blocked: Uint8Array.of(1, 0, 0, 0, 0, 0) };
  expect(checkPlan({ ...scenario, map }, { rounds }).faults).toEqual([]);
});

test("an id stays text in a trace", async () => {
  const robots = ['a,"b"', "=1+1"].map((id, robot) => ({ id, start: [1 + robot, 1] }));
  write("ids.json", JSON.stringify({ map: { size: [4, 4] }, robots, goals: [[1, 1]] }));
  await giveway(["plan", "ids.json", "--trace", "ids.csv"]);
  expect(read("ids.csv")).toBe(`t,robot,x,y\n0.000000,"a,""b""",1.000000,1.000000\n0.000000,'=1+1,2.000000,1.000000\n`);
});

test("parking inside the margins is planned, with a warning", async () => {
  write(
    "tight.yaml",
    "map: { size: [4, 4] }\nrobots: [{ id: a, start: [1, 1] }, { id: b, start: [1.13, 1] }]\ngoals: [[3, 3]]",
  );
  const { code, stderr } = await giveway(["plan", "tight.yaml"]);
  expect([code, stderr]).toEqual([0, expect.stringMatching(/^warning: tight\.yaml: .* only 1\.0 cm/)]);
});

test("giveway build writes the firmware", async () => {
  expect((await giveway(["build"])).code).toBe(0);
  expect(existsSync(join(folder, "firmware.js")) && read("firmware.js")).toContain("giveway/1/");
});

test("--exact closes the gap at a bottleneck, and the saved plan keeps its bound", async () => {
  const place = openWorkplace();
  onTestFinished(place.close);
  const plan = async (...flags) =>
    JSON.parse((await place.run("plan", examplePath("radial"), "--json", ...flags)).stdout);
  const [usual, exact] = [await plan(), await plan("--exact", "--out", "plan.json")];
  expect(usual.gap).toBeGreaterThan(0.1);
  expect(exact).toMatchObject({ ok: true, arrived: 12, boundHoldsFor: "zones", gap: expect.closeTo(0, 2) });
  expect([usual.lowerBound, exact.lowerBound, exact.makespan, usual.makespan]).toSatisfy((all) =>
    all.every((value, at) => at === 0 || value >= all[at - 1]),
  );
  expect(readPlan(readJson(join(place.folder, "plan.json"))).plan.bound.value).toBeCloseTo(exact.lowerBound, 5);
  expect(await place.run("plan", examplePath("four"), "--exact")).toMatchObject({ code: 2 });
});

test("--exact gives the best schedule so far when its budget ends", async () => {
  const place = openWorkplace({ "hard.json": radial(30, { seed: 1, objective: "total" }) });
  onTestFinished(place.close);
  const report = JSON.parse((await place.run("plan", "hard.json", "--exact", "--budget", "1", "--json")).stdout);
  expect(report).toMatchObject({ ok: true, arrived: 30 });
  expect(report.lowerBound).toBeLessThan(0.99 * report.totalTime);
});
