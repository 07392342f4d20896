import type { AnyNode } from "acorn";
import type { SyntaxTree } from "./syntax-tree.ts";

/**
 * The bundle's function that takes another out of the scopes that it was made in, as if it stood at the top level.
 * Espruino keeps those in a hidden property. Elsewhere this does nothing, and the program means the same.
 */
export const DETACH = "$";
export const DEFINE_DETACH = `var ${DETACH}=f=>(delete f["\\xffsco"],f);`;

export function isDetached(tree: SyntaxTree, node: AnyNode): boolean {
  const call = tree.parent(node);
  if (call.type !== "CallExpression" || call.callee.type !== "Identifier") return false;
  return call.callee.name === DETACH && tree.code.includes(DEFINE_DETACH);
}
