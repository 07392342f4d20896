import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../groundstation/package-root.ts";

/** The top-level folders that a folder's files import from, and "packages" for anything from outside. */
function importedBy(folder) {
  const files = readdirSync(join(packageRoot, folder), { recursive: true }).filter((file) => file.endsWith(".ts"));
  const imported = files.flatMap((file) => {
    const path = join(packageRoot, folder, file);
    return [...readFileSync(path, "utf8").matchAll(/(?:\bfrom |\bimport ?\(?)"([^"\n]+)"/g)].map(([, name]) =>
      name.startsWith(".") ? relative(packageRoot, join(dirname(path), name)).split(sep)[0] : "packages",
    );
  });
  return [...new Set(imported)].filter((name) => name !== folder).sort();
}

test.each([
  ["planner-core", []],
  ["firmware", ["planner-core"]],
  ["boards", ["firmware"]],
  ["groundstation", ["packages", "planner-core"]],
])("%s imports only %j", (folder, allowed) => {
  expect(importedBy(folder)).toEqual(allowed);
});
