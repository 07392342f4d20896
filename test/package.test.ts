// The package as a user gets it: packed, and installed in an empty folder.
import { execFile } from "node:child_process";
import { cpSync, readFileSync, symlinkSync } from "node:fs";
import { join, relative } from "node:path";
import { promisify } from "node:util";
import { afterAll, beforeAll, expect, test } from "vitest";
import { packageRoot } from "../groundstation/base/package-root.ts";
import { PAGE_URL } from "./support/chromium.ts";
import { openWorkplace } from "./support/command.ts";

const [source, home] = [
  openWorkplace(),
  openWorkplace({ "package.json": { type: "commonjs" } }, "node_modules/.bin/giveway"),
];
const execute = async (cwd, program, ...args) => (await promisify(execFile)(program, args, { cwd })).stdout;

beforeAll(async () => {
  // Packing builds anew, which must not happen under the other tests' feet.
  const isSource = (path) => !/^(\.|node_modules|dist|test)/.test(relative(packageRoot, path));
  cpSync(packageRoot, source.folder, { recursive: true, filter: isSource });
  symlinkSync(join(packageRoot, "node_modules"), join(source.folder, "node_modules"));
  const packed = (await execute(source.folder, "npm", "pack", "--silent")).trim().split("\n").at(-1);
  const quietly = ["--prefer-offline", "--ignore-scripts", "--no-audit", "--no-fund"];
  await execute(home.folder, "npm", "install", ...quietly, join(source.folder, packed));
}, 300_000);
afterAll(() => Promise.all([source.close(), home.close()]));

test("it runs a first mission, and serves its dashboard", async () => {
  expect((await home.run("init")).code).toBe(0);
  const { stdout } = await home.run("sim", "scenario.yaml", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ ok: true, arrived: 3 });
  const live = home.start("sim", "scenario.yaml", "--live", "--stay");
  expect(await (await fetch(await live.says(PAGE_URL))).text()).toMatch(/<canvas.*<script>.{9999}/s);
  const { origin } = new URL(await live.says(PAGE_URL));
  for (const script of ["camera-worker.js", "opencv.js"])
    expect((await (await fetch(`${origin}/${script}`)).text()).length).toBeGreaterThan(10_000);
  await live.end();
});

test("it builds the firmware, for a shipped board and for one's own", async () => {
  cpSync(join(home.folder, "node_modules/giveway/examples/own-board.ts"), join(home.folder, "own.ts"));
  for (const board of ["esp32", "own.ts"])
    expect(await home.run("build", "--board", board)).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/ [23]\d{4} bytes/),
    });
});

test("it prints markers", async () => {
  const { code, stdout } = await home.run("markers", "--fleet", "node_modules/giveway/examples/fleet.yaml");
  expect([code, stdout]).toEqual([0, expect.stringContaining("5 for robots")]);
});

test("its solver and its threads are found", async () => {
  const { stdout } = await home.run("plan", "node_modules/giveway/examples/pinwheel.yaml", "--exact", "--json");
  expect(JSON.parse(stdout).ok).toBe(true);
});

test("its station starts its front", async () => {
  const station = home.start("station", "--http-port", 0, "--mqtt-port", 0);
  await station.says(/is running/);
  expect((await home.run("status")).code).toBe(0);
  expect((await station.end()).code).toBe(0);
});

test("the examples of docs/reference/api.md print what they say, and agree with the types", async () => {
  const examples = [
    ...readFileSync(join(packageRoot, "docs/reference/api.md"), "utf8").matchAll(/```js\n(.*?\/\/ ([^\n]*)\n)```/gs),
  ];
  expect(examples).toHaveLength(2);
  for (const [at, [, code, printed]] of examples.entries()) {
    for (const ending of ["mjs", "mts"]) home.write(`${at}.${ending}`, code);
    expect(await execute(home.folder, process.execPath, `${at}.mjs`)).toBe(`${printed}\n`);
  }
  home.write(
    "wrong.mts",
    'import { plan } from "giveway";\n// @ts-expect-error\nplan("a.yaml", { objective: "soon" });',
  );
  const tsc = join(packageRoot, "node_modules/typescript/bin/tsc");
  const options = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  expect(await execute(home.folder, process.execPath, tsc, ...options, "0.mts", "1.mts", "wrong.mts")).toBe("");
});
