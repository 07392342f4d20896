import { readdirSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../errors.ts";
import { packageRoot } from "../package-root.ts";
import { bundleFirmware } from "./bundle.ts";

/** The firmware with one of the files in boards/, which is all that sets one build apart from another. */
export async function buildForBoard(name: string): Promise<string> {
  const folder = join(packageRoot, "boards");
  const names = readdirSync(folder).map((file) => file.replace(/\.ts$/, ""));
  if (!names.includes(name))
    throw new InputError(`--board: there is no "${name}"; the boards are: ${names.join(", ")}`);
  return bundleFirmware(join(folder, `${name}.ts`));
}
