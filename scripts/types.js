import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** Writes to dist/types the declarations of these files, and of those that they name. */
export function writeTypes(root, entries) {
  const all = join(root, "dist/declarations");
  const options = [
    "--ignoreConfig",
    "--declaration",
    "--emitDeclarationOnly",
    "--noCheck",
    "--allowImportingTsExtensions",
  ];
  const modules = ["--module", "esnext", "--moduleResolution", "bundler", "--target", "es2023"];
  const places = ["--rootDir", ".", "--outDir", all];
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", ...options, ...modules, ...places, ...entries], {
    cwd: root,
    stdio: "inherit",
  });
  const needed = new Set(entries.map((entry) => join(entry)));
  for (const source of needed) {
    const name = source.replace(/\.ts$/, ".d.ts");
    const text = readFileSync(join(all, name), "utf8");
    for (const [, other] of text.matchAll(/from "(\.[^"]*)"/g)) needed.add(join(dirname(source), other));
    const path = join(root, "dist/types", name);
    mkdirSync(dirname(path), { recursive: true });
    // The bundles have the enums as objects, and compilers that work file by file refuse a constant one from a package.
    writeFileSync(path, text.replaceAll("const enum", "enum").replaceAll('.ts"', '.js"'));
  }
  rmSync(all, { recursive: true });
}
