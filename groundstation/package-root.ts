import { fileURLToPath } from "node:url";

/** The folder with Giveway's package.json. This file and the bundles in dist/ both lie one level below it. */
export const packageRoot: string = fileURLToPath(new URL("..", import.meta.url)).replace(/[\\/]$/, "");
