import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { packageRoot } from "../groundstation/base/package-root.ts";

const filesIn = (folder, ending) =>
  readdirSync(join(packageRoot, folder), { recursive: true })
    .filter((file) => file.endsWith(ending))
    .map((file) => join(folder, file));
const read = (path) => readFileSync(join(packageRoot, path), "utf8");
const exists = (path) => existsSync(join(packageRoot, path));
const matches = (text, pattern) => [...text.matchAll(pattern)].map(([, found]) => found);

const PAGES = filesIn("docs", ".md");
const CODE = ["planner-core", "firmware", "boards", "groundstation", "test"];

/** As GitHub makes them. */
const anchorsOf = (page) =>
  matches(read(page), /^#+ (.*)$/gm).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  matches(read(page), /\]\((?!https?:)([^)]+)\)/g).map((link) => {
    const [file, anchor] = link.split("#");
    return { file: file ? relative(".", join(dirname(page), file)) : page, anchor };
  });

describe.each(["README.md", "CONTRIBUTING.md", ...PAGES])("%s", (page) => {
  test("links only to files and headings that exist", () => {
    expect(
      linksOf(page).filter(({ file, anchor }) => !exists(file) || (anchor && !anchorsOf(file).includes(anchor))),
    ).toEqual([]);
  });

  test("names only code and examples that exist", () => {
    const named = matches(read(page), new RegExp(`[\` ]((?:${CODE.join("|")}|examples)/[\\w./-]*[\\w/])`, "g"));
    expect(named.filter((path) => !exists(path))).toEqual([]);
  });
});

test("the README leads to every page", () => {
  expect(linksOf("README.md").map(({ file }) => file)).toEqual(expect.arrayContaining(PAGES));
});

test("the code cites only pages that exist", () => {
  const sources = CODE.flatMap((folder) => filesIn(folder, ".ts")).filter(
    (file) => !file.startsWith(join("test", "release", "v1")),
  );
  const cited = sources.flatMap((file) => matches(read(file), /\b(docs\/[\w/-]+\.md)/g));
  expect(cited.length).toBeGreaterThan(0);
  expect(cited.filter((page) => !exists(page))).toEqual([]);
});
