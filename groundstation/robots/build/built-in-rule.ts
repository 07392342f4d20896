import type { AnyNode, MemberExpression } from "acorn";
import {
  esp32Globals,
  hardwareGlobals,
  languageGlobals,
  methodNames,
  methods,
  modules,
  prototypesOf,
  runtimeGlobals,
  staticMembers,
} from "../espruino/built-ins.ts";
import { memberName, type SyntaxTree } from "../espruino/syntax-tree.ts";
import type { Rule } from "./check.ts";

const GLOBALS = new Set([...languageGlobals, ...runtimeGlobals, ...hardwareGlobals, ...esp32Globals]);
const METHODS = new Set<string>(Object.values(methods).flat());
const NODE_METHODS = new Set(Object.values(prototypesOf(globalThis)).flatMap(methodNames));

const MISRUN = new Map([
  ["Math.round", "Espruino's Math.round takes negative halves down; use Math.floor(x + 0.5)"],
  ["slice", "Espruino's slice turns a typed array into a plain one; use subarray, substring or concat"],
  ["sort", "Espruino's sort is not stable"],
]);

/** Globals, their members and methods that are not on the allow-list. */
export function builtInRule(tree: SyntaxTree): Rule {
  // Without types, a method is taken for a built-in unless the bundle defines a property of that name.
  const ownProperties = new Set(tree.nodes.map((node) => definedProperty(tree, node)));
  return (node) => {
    if (node.type === "MemberExpression") return memberProblem(tree, node, ownProperties);
    const name = tree.globalName(node);
    return name === undefined ? undefined : globalProblem(tree, node, name);
  };
}

function globalProblem(tree: SyntaxTree, node: AnyNode, name: string): string | undefined {
  const parent = tree.parent(node);
  if (isWritten(tree, node)) return `${name} is a global, and firmware may not assign to one`;
  if (parent.type === "UnaryExpression" && parent.operator === "typeof") return undefined;
  if (!GLOBALS.has(name)) return unlisted(name);
  if (name === "Date" && parent.type !== "MemberExpression") return "of Date, firmware may use only Date.now";
  if (name !== "require") return undefined;
  const module = parent.type === "CallExpression" ? parent.arguments[0] : undefined;
  const isKnown = module?.type === "Literal" && modules.includes(String(module.value));
  return isKnown ? undefined : `require takes one of ${modules.join(", ")}, written out`;
}

function memberProblem(tree: SyntaxTree, node: MemberExpression, ownProperties: Set<unknown>): string | undefined {
  const name = memberName(node);
  const global = tree.globalName(node.object);
  if (name === undefined) return undefined;
  if (global !== undefined) {
    if (esp32Globals.includes(global) || !GLOBALS.has(global)) return undefined;
    if (isWritten(tree, node)) return `${global} is a built-in, and firmware may not change one`;
    return staticMembers[global]?.includes(name) ? undefined : unlisted(`${global}.${name}`);
  }
  if (name === "length" && isWritten(tree, node)) return "Espruino cannot assign to an array's length; use splice";
  if (name === "BYTES_PER_ELEMENT") return unlisted(name);
  const parent = tree.parent(node);
  const isCalled = parent.type === "CallExpression" && parent.callee === node;
  const isBuiltIn = NODE_METHODS.has(name) && (MISRUN.has(name) || !ownProperties.has(name));
  return isCalled && isBuiltIn && !METHODS.has(name) ? unlisted(name) : undefined;
}

function unlisted(name: string): string {
  return MISRUN.get(name) ?? `${name} is not among the built-ins known to work on Espruino`;
}

function definedProperty(tree: SyntaxTree, node: AnyNode): string | undefined {
  if ("key" in node && node.key.type === "Identifier") return node.key.name;
  return isWritten(tree, node) ? memberName(node) : undefined;
}

function isWritten(tree: SyntaxTree, node: AnyNode): boolean {
  const parent = tree.parent(node);
  return parent.type === "UpdateExpression" || (parent.type === "AssignmentExpression" && parent.left === node);
}
