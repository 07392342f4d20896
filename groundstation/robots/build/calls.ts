import type { AnyNode } from "acorn";
import { asNode, children, isFunction, memberName, type SyntaxTree } from "../espruino/syntax-tree.ts";

const CALLS_BACK_AT_ONCE = ["every", "filter", "find", "findIndex", "forEach", "map", "reduce", "some"];

/** Whether a function, or its name, is called where it stands: directly, or by an array's method. */
export function runsAtOnce(tree: SyntaxTree, node: AnyNode): boolean {
  const call = tree.parent(node);
  if (call.type !== "CallExpression") return false;
  return call.callee === node || CALLS_BACK_AT_ONCE.includes(memberName(call.callee) ?? "");
}

/** The uses of variables that running a node may reach, through every call whose target is plain to see. */
export function usesReached(tree: SyntaxTree, start: AnyNode): AnyNode[] {
  const uses: AnyNode[] = [];
  const entered = new Set<AnyNode>();
  const visit = (node: AnyNode): void => {
    if (tree.reference(node)) uses.push(node);
    const callee = calledFunction(tree, node);
    if (callee && !entered.has(callee)) {
      entered.add(callee);
      visit(callee);
    }
    if (!isFunction(node)) children(node).forEach(visit);
  };
  visit(start);
  return uses;
}

/** The body of the function that the node is, or names, if it is called there. */
function calledFunction(tree: SyntaxTree, node: AnyNode): AnyNode | undefined {
  if (!runsAtOnce(tree, node)) return undefined;
  const definition = tree.reference(node)?.resolved?.defs[0];
  if (definition?.type === "Parameter") return undefined;
  const declared = definition ? asNode(definition.node) : node;
  const value = declared.type === "VariableDeclarator" ? declared.init : declared;
  return value && isFunction(value) ? value.body : undefined;
}
