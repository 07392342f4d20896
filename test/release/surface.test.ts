// Today's Giveway offers all that the first release did. It may offer more.

import { execFile } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import * as giveway from "giveway";
import * as plannerCore from "giveway/planner-core";
import { expect, test } from "vitest";
import { packageRoot } from "../../groundstation/base/package-root.ts";
import { workplace } from "../support/workplace.ts";
import { dataOf, pathOf, takeOver, textOf } from "./fixtures.ts";
import { keysOf, usageOf, valuesOf } from "./surface.ts";

const released = dataOf("surface.json");
const missing = (then, now) => then.filter((item) => !now.includes(item));

/** A user's project with this package installed. Gives a function that runs Node there. */
function project(files) {
  const { folder } = workplace(files);
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(packageRoot, join(folder, "node_modules/giveway"));
  // A failure has the same fields, and its output says why.
  return (...args) => promisify(execFile)(process.execPath, args, { cwd: folder }).catch((error) => error);
}

test("every function and class is exported, and every member of an enum has its value", () => {
  expect({ giveway: valuesOf(giveway), "giveway/planner-core": valuesOf(plannerCore) }).toMatchObject(released.values);
});

test("every export has its type, and the release's examples agree with the types", async () => {
  const imports = Object.entries(released.exports).map(([from, names]) => `import type { ${names} } from "${from}";`);
  const files = {
    "names.mts": imports.join("\n"),
    "mission.mts": textOf("programs", "mission.mjs"),
    "timing.mts": textOf("programs", "timing.mjs"),
  };
  const tsc = join(packageRoot, "node_modules/typescript/bin/tsc");
  const options = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  const { code = 0, stdout } = await project(files)(tsc, ...options, ...Object.keys(files));
  expect([code, stdout]).toEqual([0, ""]);
});

test.each([
  ["mission.mjs", "2 true true\n"],
  ["timing.mjs", "10.5 13.2\n"],
])("the release's example %s prints what it did", async (name, printed) => {
  const { stdout, stderr } = await project({ [name]: textOf("programs", name) })(name);
  expect([stdout, stderr]).toEqual([printed, ""]);
});

test("the release's own board file is built, and so is one that takes every function of giveway/firmware", async () => {
  const functions = released.exports["giveway/firmware"].filter((name) => /^[a-z]/.test(name));
  const place = workplace({
    "own-board.ts": textOf("programs", "own-board.ts"),
    "all.ts": `import { ${functions} } from "giveway/firmware"; print(${functions});`,
  });
  for (const board of ["own-board.ts", "all.ts"])
    expect(await place.run("build", "--board", board)).toMatchObject({ code: 0, stderr: "" });
});

test.each(Object.entries(released.commands))("giveway %s takes its arguments and flags", async (name, usage) => {
  const { stdout } = await workplace().run(...(name ? [name] : []), "--help");
  // An unknown command gets the general help.
  expect(stdout).toMatch(new RegExp(`^Usage: giveway ${name}`));
  expect(missing(usage, usageOf(stdout))).toEqual([]);
});

test.each(Object.entries(released.reports))("giveway %s --json has its keys and its exit code", async (line, then) => {
  const place = workplace();
  for (const name of ["scenarios", "plans"]) cpSync(pathOf(name), join(place.folder, name), { recursive: true });
  const { code, stdout } = await place.run(...line.split(" "), "--json");
  expect([code, missing(then.keys, keysOf(JSON.parse(stdout)))]).toEqual([then.code, []]);
});

test("the HTTP API has its status keys, and each route answers a request as it did", async () => {
  const { call } = await takeOver("replanning-paths");
  expect(missing(released.status, keysOf(await (await call("GET /api/status")).json()))).toEqual([]);
  // No robot is online. A route that has understood its body says so with 409, and one that has not with 400.
  for (const { route, body, status, keys } of released.routes) {
    const answer = await call(route, body);
    expect([answer.status, missing(keys, Object.keys(await answer.json()))], route).toEqual([status, []]);
  }
});
