// Bundles the command into dist/. The firmware is built from its sources when a command needs it.
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

await build({
  absWorkingDir: fileURLToPath(new URL("..", import.meta.url)),
  entryPoints: ["groundstation/cli/main.ts"],
  outdir: "dist",
  bundle: true,
  splitting: true,
  chunkNames: "[name]",
  platform: "node",
  format: "esm",
  target: "node20",
  packages: "external",
});
