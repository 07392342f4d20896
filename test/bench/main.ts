// npm run bench -- [SECTION...] [--data FOLDER] [--tswap PROGRAM] [--aa-sipp PROGRAM]
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { KNOWN_MISSES } from "./known-misses.ts";
import { type SectionName, sectionsFor } from "./sections.ts";
import { runSection } from "./table.ts";
import { type SectionResult, summarise } from "./verdict.ts";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { data: { type: "string" }, tswap: { type: "string" }, "aa-sipp": { type: "string" } },
});
// npm runs scripts in the package's folder.
const fromUser = (path?: string) => path && resolve(process.env.INIT_CWD ?? ".", path);
const sections = sectionsFor({
  data: fromUser(values.data),
  tswap: fromUser(values.tswap),
  aaSipp: fromUser(values["aa-sipp"]),
});

const unknown = positionals.find((name) => !Object.hasOwn(sections, name));
if (unknown) {
  console.error(`error: there is no benchmark "${unknown}"; there are ${Object.keys(sections).join(", ")}`);
  process.exit(2);
}
const names = (positionals.length > 0 ? positionals : Object.keys(sections)) as SectionName[];
const results: SectionResult[] = [];
for (const name of names) results.push(await runSection(name, sections[name], KNOWN_MISSES[name]));

const { lines, hasFailed } = summarise(results);
console.log(`\nSummary\n${lines.map((line) => `  ${line}`).join("\n")}`);
if (hasFailed) process.exitCode = 1;
