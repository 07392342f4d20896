import { readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/** The folder with Giveway's package.json. This file and the bundles in dist/ both lie one level below it. */
export const packageRoot: string = fileURLToPath(new URL("..", import.meta.url)).replace(/[\\/]$/, "");

export const packageVersion = (): string => JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")).version;
