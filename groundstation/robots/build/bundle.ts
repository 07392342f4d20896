import { existsSync, readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { dirname, join, relative, resolve, sep } from "node:path";
import { type BuildFailure, build, type Plugin } from "esbuild";
import { InputError } from "../../base/errors.ts";
import { packageRoot } from "../../base/package-root.ts";
import { modules } from "../espruino/built-ins.ts";
import { SyntaxTree } from "../espruino/syntax-tree.ts";
import { findProblems } from "./check.ts";
import { nameProperties } from "./private-names.ts";
import { tuneForEspruino } from "./tune.ts";

export const MOST_BYTES = 40 * 1024;
/** What a board file may import, as "giveway/firmware" and so on. */
const OUR_PARTS = ["firmware", "planner-core"];
const OUR_FOLDERS = OUR_PARTS.map((part) => join(packageRoot, part));

const isOurs = (path: string): boolean => OUR_FOLDERS.some((folder) => (path + sep).startsWith(folder + sep));

/** Under a package.json of the type "commonjs", as `npm init` writes it, a board file would be wrapped in helpers that Espruino lacks. */
const byTheirOwnSyntax: Plugin = {
  name: "by their own syntax",
  setup: ({ onResolve, resolve: find }) =>
    onResolve({ filter: /^[./]|^\w:/ }, async ({ path, kind, resolveDir, pluginData }) => {
      if (pluginData || isOurs(resolveDir)) return undefined;
      const found = await find(path, { kind, resolveDir, pluginData: true });
      return found.errors.length > 0 ? undefined : { path: found.path };
    }),
};

/** Makes one minified ASCII program from a TypeScript entry file, or says where Espruino would misrun it. */
export async function bundleFirmware(entry: string): Promise<string> {
  const { code, map, files } = await minify(resolve(entry));
  const tree = new SyntaxTree(code);
  const problems = findProblems(tree).map(({ node, message }) => `${locate(code, map, node.start)}: ${message}`);
  if (problems.length > 0) throw refusal(entry, problems);
  const foreign = files.filter((file) => !isOurs(file)).map((file) => readFileSync(file, "utf8"));
  const bundle = escapeControlCharacters(tuneForEspruino(tree, nameProperties(tree, OUR_FOLDERS, foreign.join("\n"))));
  if (bundle.length > MOST_BYTES) {
    throw refusal(entry, [`the bundle has ${bundle.length} bytes, and the limit is ${MOST_BYTES}`]);
  }
  return bundle;
}

async function minify(entry: string): Promise<{ code: string; map: SourceMap; files: string[] }> {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `import ${JSON.stringify(entry)}`, resolveDir: dirname(entry) },
    absWorkingDir: process.cwd(),
    outfile: "firmware.js",
    write: false,
    metafile: true,
    bundle: true,
    minify: true,
    charset: "ascii",
    legalComments: "none",
    sourcemap: "external",
    logLevel: "silent",
    tsconfigRaw: {},
    // No wrapping function: on Espruino each level of scope costs every closure memory, and every lookup time.
    format: "cjs",
    external: modules,
    plugins: [byTheirOwnSyntax],
    alias: Object.fromEntries(OUR_PARTS.map((part) => [`giveway/${part}`, join(packageRoot, part, "index.ts")])),
    supported: {
      "optional-chain": false,
      "exponent-operator": false,
      "logical-assignment": false,
      // Espruino ends a template's `${` at the first unmatched brace, even one inside a string.
      "template-literal": false,
    },
  }).catch((failure: BuildFailure) => {
    if (!failure.errors) throw failure;
    const problems = failure.errors.map(({ location, text }) =>
      location && location.file !== "<stdin>" ? `${location.file}:${location.line}: ${text}` : text,
    );
    throw refusal(relative(".", entry), problems);
  });
  const output = (ending: string): string => outputFiles.find(({ path }) => path.endsWith(ending))?.text ?? "";
  const files = Object.keys(metafile.inputs).map((file) => resolve(file));
  return { code: output(".js"), map: new SourceMap(JSON.parse(output(".map"))), files: files.filter(existsSync) };
}

function locate(code: string, map: SourceMap, offset: number): string {
  const lines = code.slice(0, offset).split("\n");
  const origin = map.findEntry(lines.length - 1, lines[lines.length - 1].length);
  return "originalSource" in origin ? `${origin.originalSource}:${origin.originalLine + 1}` : "esbuild's helper code";
}

/** esbuild leaves these raw in strings, and a board's console would obey them during an upload. */
function escapeControlCharacters(code: string): string {
  return code
    .replaceAll("\n", "")
    .replace(/[^ -~]/g, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`);
}

function refusal(entry: string, problems: string[]): InputError {
  return new InputError([`cannot build ${entry} for Espruino:`, ...new Set(problems)].join("\n  "));
}
