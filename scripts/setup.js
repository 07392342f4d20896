// Lets `npm start` and `npm test` work on a fresh clone: installs what the lock file names if needed, then builds.
import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import { fileURLToPath } from "node:url";

const changedAt = (path) => statSync(new URL(path, import.meta.url), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt("../node_modules/.package-lock.json") < changedAt("../package-lock.json")) {
  const root = fileURLToPath(new URL("..", import.meta.url));
  const { status } = spawnSync("npm ci --include=dev --ignore-scripts", { cwd: root, shell: true, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
await import("./build.js");
