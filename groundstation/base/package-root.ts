import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const here = dirname(fileURLToPath(import.meta.url));

/** The folder with Giveway's package.json. The bundles in dist/ lie one level below it, and this source file two. */
export const packageRoot: string = existsSync(join(here, "../package.json")) ? dirname(here) : dirname(dirname(here));

export const packageVersion = (): string => JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8")).version;
