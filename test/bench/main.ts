// npm run bench -- [SECTION...] [--data FOLDER] [--tswap PROGRAM] [--aa-sipp PROGRAM]
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { type Section, sectionsFor } from "./sections.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: "string" }, tswap: { type: "string" }, "aa-sipp": { type: "string" } },
});
// npm runs scripts in the package's folder.
const fromUser = (path?: string) => path && resolve(process.env.INIT_CWD ?? ".", path);
const sections: Record<string, Section> = sectionsFor({
  data: fromUser(values.data),
  tswap: fromUser(values.tswap),
  aaSipp: fromUser(values["aa-sipp"]),
});

const unknown = positionals.find((name) => !Object.hasOwn(sections, name));
if (unknown) {
  console.error(`error: there is no benchmark "${unknown}"; there are ${Object.keys(sections).join(", ")}`);
  process.exit(2);
}
for (const name of positionals.length > 0 ? positionals : Object.keys(sections)) {
  const { title, lacks, run } = sections[name];
  console.log(`\n${title}`);
  if (lacks) console.log(`  SKIPPED: ${lacks}`);
  else await run();
}
