import type { AnyNode, ReturnStatement } from "acorn";
import type { Variable } from "eslint-scope";
import { isFunction, type SyntaxTree } from "../espruino/syntax-tree.ts";
import type { Sharers } from "./names.ts";
import { declaredFunction, usesOf } from "./variables.ts";

/**
 * The top-level variables that only the program's start needs. Each takes memory and slows the search for the later
 * ones, and the closures that a function has made live on without it.
 */
export function spentAfterBoot(tree: SyntaxTree): Variable[] {
  const atBoot = new Set<AnyNode>([tree.root]);
  const isSpent = (variable: Variable): boolean => usesOf(variable).every((use) => atBoot.has(tree.owner(use)));
  const isCall = (use: AnyNode): boolean => {
    const parent = tree.parent(use);
    return parent.type === "CallExpression" && parent.callee === use;
  };
  for (let known = 0; known < atBoot.size; ) {
    known = atBoot.size;
    for (const variable of tree.topVariables) {
      const value = declaredFunction(variable);
      if (value && isSpent(variable) && usesOf(variable).every(isCall)) atBoot.add(value);
    }
  }
  return tree.topVariables.filter((variable) => isSpent(variable) && isAssignable(variable));
}

const isAssignable = ({ defs: [definition] }: Variable): boolean =>
  definition.type === "FunctionName" || (definition.type === "Variable" && definition.parent.kind !== "const");

/**
 * A closure keeps its maker's whole scope alive. This finds the variables there that no closure uses, by the statement
 * after which each can be emptied. In a `return` that is just before its value.
 */
export function spentInMakers(sharers: Sharers[], makers: Set<AnyNode>): Map<AnyNode, AnyNode[]> {
  const spent = new Map<AnyNode, AnyNode[]>();
  for (const { home, identifiers, busyUntil } of sharers) {
    if (!makers.has(home) || !isFunction(home) || home.body.type !== "BlockStatement") continue;
    const last = home.body.body.find(({ start, end }) => start < busyUntil && busyUntil <= end);
    if (last && (last.type !== "ReturnStatement" || busyUntil <= valueStart(last)))
      spent.set(last, [...(spent.get(last) ?? []), identifiers[0]]);
  }
  return spent;
}

/** The minifier joins the statements above a `return` to its value, with commas. */
const valueStart = ({ argument, start }: ReturnStatement): number =>
  argument?.type === "SequenceExpression" ? argument.expressions[argument.expressions.length - 1].start : start;
