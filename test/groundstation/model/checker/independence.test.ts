import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const folder = new URL("../../../../groundstation/model/checker/", import.meta.url);

test.each(readdirSync(folder))("%s takes only types from the rest of the project", (name) => {
  const source = readFileSync(new URL(name, folder), "utf8");
  expect(source.match(/^import (?!type )[^;]*"\.\.\/.*/gm)).toBeNull();
});
