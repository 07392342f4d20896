import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { describe, expect, test } from "vitest";
import { packageRoot } from "../groundstation/base/package-root.ts";

/** The areas of groundstation/. Each imports only from those before it. */
const AREAS = ["base", "model", "planning", "robots", "tracking", "station", "simulation", "ui"];

const partsOf = (path) => relative(packageRoot, path).split(sep);

/** Every import in a folder, of types too, as two paths from the package's root. Anything from outside is "packages". */
function importsIn(folder) {
  const files = readdirSync(join(packageRoot, folder), { recursive: true }).filter((file) => file.endsWith(".ts"));
  return files.flatMap((file) => {
    const path = join(packageRoot, folder, file);
    return [...readFileSync(path, "utf8").matchAll(/(?:\bfrom |\bimport ?\(?)"([^"\n]+)"/g)].map(([, name]) => ({
      from: partsOf(path),
      to: name.startsWith(".") ? partsOf(join(dirname(path), name)) : ["packages"],
    }));
  });
}

const foldersIn = (folder) =>
  readdirSync(join(packageRoot, folder), { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? entry.name : [],
  );

test.each([
  ["planner-core", []],
  ["firmware", ["planner-core"]],
  ["boards", ["firmware"]],
  ["groundstation", ["packages", "planner-core"]],
])("%s imports only %j", (folder, allowed) => {
  const imported = new Set(importsIn(folder).map(({ to }) => to[0]));
  expect([...imported].filter((name) => name !== folder).sort()).toEqual(allowed);
});

test("groundstation holds its areas, and no other code than the package's entry", () => {
  expect(readdirSync(join(packageRoot, "groundstation")).sort()).toEqual(
    [...AREAS, "index.ts", "tsconfig.json"].sort(),
  );
});

describe.each(AREAS)("the area %s", (area) => {
  const imports = importsIn(`groundstation/${area}`).filter(({ to }) => to[0] === "groundstation");
  const show = ({ from, to }) => `${from.join("/")} imports ${to.join("/")}`;

  test("imports only from the areas before it", () => {
    const allowed = AREAS.slice(0, AREAS.indexOf(area) + 1);
    expect(imports.filter(({ to }) => !allowed.includes(to[1])).map(show)).toEqual([]);
  });

  test("has no cycle among its folders", () => {
    let left = imports.filter(({ from, to }) => to[1] === area && from[2] !== to[2]);
    // An import of a folder that imports nothing more is on no cycle. Whatever is never taken away is on one, or leads to one.
    for (let before = Infinity; left.length < before; ) {
      before = left.length;
      const importing = new Set(left.map(({ from }) => from[2]));
      left = left.filter(({ to }) => importing.has(to[2]));
    }
    expect(left.map(show)).toEqual([]);
  });
});

test("test/groundstation mirrors groundstation", () => {
  const tested = foldersIn("test/groundstation").flatMap((area) => [
    area,
    ...foldersIn(`test/groundstation/${area}`).map((folder) => `${area}/${folder}`),
  ]);
  expect(tested.filter((folder) => !existsSync(join(packageRoot, "groundstation", folder)))).toEqual([]);
});
