import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../base/errors.ts";
import { packageRoot } from "../../base/package-root.ts";
import { bundleFirmware } from "./bundle.ts";

/** The firmware with one of the files in boards/, or with the user's own, which is all that sets builds apart. */
export async function buildForBoard(name: string): Promise<string> {
  if (/\.[jt]s$/.test(name)) {
    if (!existsSync(name)) throw new InputError(`${name}: no such board file`);
    return bundleFirmware(name);
  }
  const folder = join(packageRoot, "boards");
  const names = readdirSync(folder).map((file) => file.replace(/\.ts$/, ""));
  if (!names.includes(name)) {
    throw new InputError(`--board: there is no "${name}"; the boards are: ${names.join(", ")}, or a .ts or .js file`);
  }
  return bundleFirmware(join(folder, `${name}.ts`));
}

/** In a function of its own, it leaves no name behind, and none of it runs unless all of it is there. */
export async function buildLoader(): Promise<string> {
  return `(function(){${await bundleFirmware(join(packageRoot, "firmware", "boot.ts"))}})()`;
}
