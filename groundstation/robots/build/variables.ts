import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import { asNode, isFunction, type SyntaxTree } from "../espruino/syntax-tree.ts";

/** Where a variable is read or written, apart from its declaration. */
export const usesOf = ({ references }: Variable): AnyNode[] =>
  references.filter(({ init }) => !init).map(({ identifier }) => asNode(identifier));

/** The function, or the program, in which a variable is declared. */
export const homeOf = ({ scope }: Variable): AnyNode =>
  asNode((scope.functionExpressionScope ? scope : scope.variableScope).block);

/** The function that a variable is declared as, if it is declared just once. */
export function declaredFunction({ defs }: Variable): AnyNode | undefined {
  if (defs.length !== 1 || defs[0].type === "Parameter") return undefined;
  const node = asNode(defs[0].node);
  const value = node.type === "VariableDeclarator" ? node.init : node;
  return value && isFunction(value) && (value !== node || node.type === "FunctionDeclaration") ? value : undefined;
}

/** The loops around a node in its own function, from the innermost out. */
export function loopsAround(tree: SyntaxTree, node: AnyNode): AnyNode[] {
  if (isFunction(node) || node === tree.root) return [];
  const parent = tree.parent(node);
  return [...(isLoop(parent) ? [parent] : []), ...loopsAround(tree, parent)];
}

export const isLoop = ({ type }: AnyNode): boolean => /^(For|While|DoWhile)/.test(type);
