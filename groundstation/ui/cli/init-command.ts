import { existsSync, readFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { parse } from "yaml";
import { InputError } from "../../base/errors.ts";
import { packageRoot } from "../../base/package-root.ts";
import { makeFolder, withOutputs } from "./output-file.ts";

const SCHEMA = "scenario.schema.json";

/** Writes a first scenario, and beside it the schema by which editors complete it. */
export async function runInit(file: string): Promise<void> {
  const extension = extname(file).toLowerCase();
  if (![".yaml", ".yml", ".json"].includes(extension))
    throw new InputError(`${file}: a scenario's name ends in .yaml, .yml or .json`);
  if (existsSync(file)) throw new InputError(`${file}: is there already; give another name`);
  const [first, schema] = ["examples/first.yaml", SCHEMA].map((name) => readFileSync(join(packageRoot, name), "utf8"));
  const text =
    extension === ".json"
      ? `${JSON.stringify({ $schema: `./${SCHEMA}`, ...parse(first) }, null, 2)}\n`
      : `# yaml-language-server: $schema=./${SCHEMA}\n${first}`;
  const beside = join(dirname(file), SCHEMA);
  makeFolder(dirname(file));
  await withOutputs([file, existsSync(beside) ? undefined : beside], async ([out, schemaOut]) => {
    out?.write(text);
    schemaOut?.write(schema);
  });
  console.log(
    `Wrote ${file}. Edit it, and try:\n  giveway sim ${/^[\w./-]+$/.test(file) ? file : JSON.stringify(file)} --live`,
  );
}
