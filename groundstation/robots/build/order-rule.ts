import type { AnyNode, AssignmentExpression } from "acorn";
import type { Variable } from "eslint-scope";
import { asNode, contains, type SyntaxTree } from "../espruino/syntax-tree.ts";
import { runsAtOnce, usesReached } from "./calls.ts";
import type { Rule } from "./check.ts";
import { homeOf } from "./variables.ts";

/** Code that depends on hoisting, or on an order of evaluation that Espruino does not keep. */
export function orderRule(tree: SyntaxTree): Rule {
  return (node) => {
    if (node.type === "AssignmentExpression" && readsTooLate(tree, node)) {
      return `Espruino reads the left of \`${node.operator}\` after the right has changed it; work the right out first`;
    }
    const variable = tree.reference(node)?.resolved;
    if (variable && !isDeclaredAt(tree, variable, node)) {
      return "Espruino hoists nothing, and this runs where its variable or function may not be declared yet";
    }
    if (!runsAtOnce(tree, node)) return undefined;
    const isEarly = usesReached(tree, node).some((use) => {
      const used = tree.reference(use)?.resolved;
      return used && tree.owner(use) !== homeOf(used) && !isDeclaredAt(tree, used, node);
    });
    return isEarly ? "Espruino hoists nothing, and this call reaches something that is declared below it" : undefined;
  };
}

/** False only where the place is in the variable's own function, as a closure may run at any later time. */
function isDeclaredAt(tree: SyntaxTree, variable: Variable, place: AnyNode): boolean {
  if (variable.defs.length === 0 || tree.owner(place) !== homeOf(variable)) return true;
  return variable.defs.some((definition) => {
    if (asNode(definition.name).start > place.start) return false;
    if (definition.type !== "Variable") return true;
    // A `var` in a branch or a loop's body exists only once that has run.
    const declaration = tree.parent(asNode(definition.node));
    const parent = tree.parent(declaration);
    const statement = parent.type === "ForStatement" && parent.init === declaration ? parent : declaration;
    const holder = tree.parent(statement);
    const isList = holder.type === "BlockStatement" || holder.type === "Program" || holder.type === "SwitchCase";
    const isLoopVariable = "left" in holder && holder.left === statement;
    return contains(isList || isLoopVariable ? holder : statement, place);
  });
}

function readsTooLate(tree: SyntaxTree, { operator, left, right }: AssignmentExpression): boolean {
  const variable = tree.reference(left)?.resolved;
  if (operator === "=" || !variable) return false;
  // A recursive call writes its own copy of a local variable.
  const isSameCopy = (use: AnyNode): boolean => contains(right, use) || tree.owner(use) !== homeOf(variable);
  return usesReached(tree, right).some((use) => {
    const reference = tree.reference(use);
    return reference?.resolved === variable && reference.isWrite() && isSameCopy(use);
  });
}
