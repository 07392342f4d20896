import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import { contains, isFunction, type SyntaxTree } from "../espruino/syntax-tree.ts";
import { runsAtOnce } from "./calls.ts";
import { declaredFunction, usesOf } from "./variables.ts";

export const isOnlyCalled = (tree: SyntaxTree, variable: Variable): boolean =>
  usesOf(variable).every((use) => runsAtOnce(tree, use));

/** The functions that hold a closure which may outlive their call. */
export function makersOfClosures(tree: SyntaxTree): Set<AnyNode> {
  const variables = tree.scopes.flatMap((scope) => scope.variables);
  const calledOnly = new Set(variables.filter((variable) => isOnlyCalled(tree, variable)).map(declaredFunction));
  const functions = tree.nodes.filter(isFunction);
  const lasting = functions.filter((node) => !runsAtOnce(tree, node) && !calledOnly.has(node));
  return new Set(functions.filter((outer) => lasting.some((inner) => inner !== outer && contains(outer, inner))));
}
