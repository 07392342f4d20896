import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import { asNode, contains, isFunction, type SyntaxTree } from "../espruino/syntax-tree.ts";
import { runsAtOnce } from "./calls.ts";
import type { Rule } from "./check.ts";

/** Declarations and closures to which Espruino gives another scope than the standard does. */
export function scopeRule(tree: SyntaxTree): Rule {
  return (node) => {
    const parent = tree.parent(node);
    if (node.type === "VariableDeclaration" && node.kind !== "var" && parent.type === "SwitchCase") {
      return "Espruino lets a `case`'s variable overwrite an outer one; put braces around the case's body";
    }
    if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") {
      const isAtTop = parent === tree.root || isFunction(tree.parent(parent));
      return isAtTop ? undefined : "Espruino lets a declaration in a block overwrite an outer one; use a const";
    }
    const variable = tree.reference(node)?.resolved;
    return variable ? captureProblem(tree, node, variable) : undefined;
  };
}

function captureProblem(tree: SyntaxTree, use: AnyNode, variable: Variable): string | undefined {
  const { scope } = variable;
  const block = asNode(scope.block);
  const closures: AnyNode[] = [];
  for (let owner = tree.owner(use); owner !== block && contains(block, owner); owner = tree.owner(owner)) {
    closures.push(owner);
    if (owner === tree.root) break;
  }
  if (scope.type === "for" && !closures.every((closure) => runsAtOnce(tree, closure))) {
    return "on Espruino all closures in a loop share its variable; copy it to a const in the loop's body";
  }
  // A block has no scope until its first `let` or `const` runs.
  if (scope.type === "block" && closures.some(({ start }) => start < asNode(scope.variables[0].identifiers[0]).start)) {
    return "on Espruino a closure made above a block's first declaration never sees the block's variables";
  }
  return undefined;
}
