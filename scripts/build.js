// Bundles the command, the API and the dashboard into dist/. The firmware is built from its sources when a command needs it.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { writeTypes } from "./types.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const { dependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
/** Every command loads these, and they are many small files: bundling them halves the time to start. */
const BUNDLED = ["zod", "fast-png", "flatbush", "saxes", "svgpath"];

rmSync(join(root, "dist"), { recursive: true, force: true });

await build({
  absWorkingDir: root,
  entryPoints: [
    "groundstation/ui/cli/main.ts",
    "groundstation/index.ts",
    "groundstation/planning/planner-thread.ts",
    "groundstation/robots/flash/port-process.ts",
    "groundstation/station/front/front-process.ts",
    "groundstation/simulation/campaign/campaign-thread.ts",
    "groundstation/tracking/frames/tracker-thread.ts",
  ],
  entryNames: "[name]",
  outdir: "dist",
  bundle: true,
  splitting: true,
  chunkNames: "[name]-[hash]",
  platform: "node",
  format: "esm",
  target: "node20",
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
});

// By itself, so that it brings nothing else along.
await build({
  absWorkingDir: root,
  entryPoints: ["planner-core/index.ts"],
  outfile: "dist/planner-core.js",
  bundle: true,
  format: "esm",
});
writeTypes(root, ["groundstation/index.ts", "planner-core/index.ts", "firmware/index.ts"]);

await build({
  absWorkingDir: root,
  entryPoints: ["groundstation/ui/dashboard/page/camera/worker.ts"],
  outfile: "dist/camera-worker.js",
  bundle: true,
  minify: true,
});

for (const name of ["page", "flight-page"]) {
  const page = join(root, "groundstation/ui/dashboard", name);
  const { outputFiles } = await build({
    entryPoints: [join(page, "main.ts"), join(page, "style.css")],
    outdir: "dist",
    bundle: true,
    minify: true,
    write: false,
  });
  const [script, style] = [".js", ".css"].map((ending) => outputFiles.find(({ path }) => path.endsWith(ending)).text);
  const html = readFileSync(join(page, "index.html"), "utf8")
    .replace('<link rel="stylesheet" href="style.css">', () => `<style>${style}</style>`)
    .replace('<script src="main.ts"></script>', () => `<script>${script}</script>`);
  writeFileSync(join(root, `dist/${name}.html`), html);
}
