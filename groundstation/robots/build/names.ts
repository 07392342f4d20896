import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import { asNode, type SyntaxTree } from "../espruino/syntax-tree.ts";
import type { Lifetimes } from "./lifetimes.ts";
import type { Layout } from "./seldom.ts";
import { homeOf, usesOf } from "./variables.ts";

/** Espruino's own `E` is left out. */
const LETTERS = "abcdefghijklmnopqrstuvwxyzABCDFGHIJKLMNOPQRSTUVWXYZ";

/** Never a keyword, nor a pin's name, which Espruino cannot give to an arrow's parameter. */
function nameAt(index: number): string {
  const beyond = index - LETTERS.length;
  return LETTERS[index] ?? "_$"[beyond % 2] + (beyond >> 1).toString(36);
}

/** Variables of one function that take turns under one name. */
export interface Sharers {
  home: AnyNode;
  identifiers: AnyNode[];
  busyUntil: number;
}

/** A new name for each identifier that stands for a variable of the bundle. The most used get the shortest. */
export function nameVariables(tree: SyntaxTree, layout: Layout, sharers: Sharers[]): Map<AnyNode, string> {
  const groups = sharers.toSorted((a, b) => b.identifiers.length - a.identifiers.length);
  const globals = new Set(tree.nodes.map((node) => tree.globalName(node)));
  // For each function: the names that it declares, and the outer ones that are used inside it.
  const declared = new Map<AnyNode, Set<string>>();
  const passing = new Map<AnyNode, Set<string>>();
  const names = new Map<AnyNode, string>();
  for (const { home, identifiers } of groups) {
    const passed = new Set(identifiers.flatMap((identifier) => inside(layout.around(identifier), home)));
    const taken = [globals, setOf(declared, home), setOf(passing, home)];
    for (const inner of passed) taken.push(setOf(declared, inner));
    let index = 0;
    while (taken.some((set) => set.has(nameAt(index)))) index++;
    const name = nameAt(index);
    setOf(declared, home).add(name);
    for (const inner of passed) setOf(passing, inner).add(name);
    for (const identifier of identifiers) names.set(identifier, name);
  }
  return names;
}

export function shareVariables(tree: SyntaxTree, layout: Layout, lifetimes: Lifetimes): Sharers[] {
  // A class's name is a variable both around the class and inside it.
  const byDeclaration = new Map<unknown, Variable[]>();
  for (const variable of tree.scopes.flatMap((scope) => scope.variables)) {
    const [declaration] = variable.identifiers;
    if (declaration) byDeclaration.set(declaration, [...(byDeclaration.get(declaration) ?? []), variable]);
  }
  const named = [...byDeclaration.values()].filter(
    ([variable]) => !usesOf(variable).some((use) => layout.inPlace.has(use)),
  );
  const lives = named.map((variables) => ({
    ...lifetimes.of(variables[0]),
    home: layout.newHomeOf(variables[0]) ?? homeOf(variables[0]),
    identifiers: variables.flatMap(identifiersOf),
  }));
  const groups: Sharers[] = [];
  for (const { from, to, home, identifiers } of lives.sort((a, b) => a.from - b.from || 0)) {
    const free = groups.find((group) => group.home === home && group.busyUntil <= from);
    if (free) Object.assign(free, { identifiers: [...free.identifiers, ...identifiers], busyUntil: to });
    else groups.push({ home, identifiers, busyUntil: to });
  }
  return groups;
}

const identifiersOf = ({ identifiers, references }: Variable): AnyNode[] =>
  [...identifiers, ...references.map(({ identifier }) => identifier)].map(asNode);

/** The part of a chain of functions that lies inside `home`. */
const inside = (chain: AnyNode[], home: AnyNode): AnyNode[] =>
  chain.includes(home) ? chain.slice(0, chain.indexOf(home)) : chain;

function setOf(sets: Map<AnyNode, Set<string>>, key: AnyNode): Set<string> {
  const set = sets.get(key) ?? new Set();
  sets.set(key, set);
  return set;
}
