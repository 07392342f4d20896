// A property's name of more than four characters takes a second variable in every object, and is slower to find.
// The members of interfaces that are tagged `@internal` never leave the robot, so they get short names.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { methods, staticMembers } from "../espruino/built-ins.ts";
import type { SyntaxTree } from "../espruino/syntax-tree.ts";

const LONGEST_CHEAP = 4;
const BUILT_IN = [...Object.values(methods), ...Object.values(staticMembers), ["length", "buffer"]].flat();

/** An interface as the formatter lays it out: whether its comment ends in the tag, and its body. */
const INTERFACE = /(@internal\s*\*\/\s*)?^(?:export |declare )?interface [^{]*\{$([\s\S]*?)^\}/gm;
const MEMBER = /\w+(?=\??[:(<])/g;
const OWN_MEMBER = /(?<=^ {2})\w+(?=\??[:(<])/gm;

const sourcesIn = (folder: string): string[] =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => readFileSync(join(folder, name), "utf8"));

/**
 * Short names for the internal members of the sources in `folders`. A name is kept if anything else may mean it: another
 * interface, a built-in, a string in the bundle, or any word in `foreign`, the text of the user's own files.
 */
export function nameProperties(tree: SyntaxTree, folders: string[], foreign: string): Map<string, string> {
  const internal = new Set<string>();
  const kept = new Set<unknown>([...BUILT_IN, ...(foreign.match(/[\w$]+/g) ?? [])]);
  for (const source of folders.flatMap(sourcesIn)) {
    for (const [, tag, body] of source.matchAll(INTERFACE)) {
      for (const name of body.match(tag ? OWN_MEMBER : MEMBER) ?? []) (tag ? internal : kept).add(name);
    }
  }
  for (const node of tree.nodes) if (node.type === "Literal") kept.add(node.value);
  const names = new Map<string, string>();
  let index = 0;
  for (const name of [...internal].sort()) {
    if (name.length <= LONGEST_CHEAP || kept.has(name)) continue;
    let short: string;
    do short = `$${(index++).toString(36)}`;
    while (kept.has(short));
    names.set(name, short);
  }
  return names;
}
