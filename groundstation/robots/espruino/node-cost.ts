import type { AnyNode, NewExpression } from "acorn";
import type { Reference, Scope } from "eslint-scope";
import { methods, typedArrays } from "./built-ins.ts";
import { costs } from "./costs.ts";
import { isDetached } from "./detach.ts";
import { asNode, isFunction, memberName, type SyntaxTree } from "./syntax-tree.ts";

const BUILT_IN_MEMBERS = new Set(["length", "buffer", "byteLength", "byteOffset", ...Object.values(methods).flat()]);

/** Ticks to run a node, apart from its children and from reading its text. */
export function nodeCost(tree: SyntaxTree, node: AnyNode): number {
  if (isFunction(node)) return costs.closure;
  switch (node.type) {
    case "Identifier": {
      const reference = tree.reference(node);
      return reference && !reference.init ? lookupCost(tree, reference) : 0;
    }
    case "Literal":
      return typeof node.value === "string" ? costs.string : costs.literal;
    case "BinaryExpression":
    case "UnaryExpression":
      return costs.operator;
    case "UpdateExpression":
      return costs.operator + costs.assignment;
    case "AssignmentExpression":
      return costs.assignment + (node.operator === "=" ? 0 : costs.operator);
    case "VariableDeclarator":
      return costs.declaration;
    case "MemberExpression":
      if (node.computed) return costs.index;
      return tree.globalName(node.object) || BUILT_IN_MEMBERS.has(memberName(node) ?? "")
        ? costs.builtInMember
        : costs.member;
    case "CallExpression":
      return costs.call;
    case "NewExpression":
      return costs.construction + (allocates(tree, node) ? costs.allocation : 0);
    case "ArrayExpression":
      return costs.element * (node.elements.length + 1);
    case "ObjectExpression":
      return costs.element * (node.properties.length + 1);
    default:
      return 0;
  }
}

/** A guess: a lone argument is a length or a list, unless it is a call or a `buffer`, which give a view. */
function allocates(tree: SyntaxTree, { callee, arguments: values }: NewExpression): boolean {
  const isBinary = [...typedArrays, "ArrayBuffer"].includes(tree.globalName(callee) ?? "");
  return isBinary && values.length === 1 && values[0].type !== "CallExpression" && memberName(values[0]) !== "buffer";
}

function lookupCost(tree: SyntaxTree, { from, resolved, identifier }: Reference): number {
  let ticks = costs.variable;
  for (let scope: Scope | null = from; scope; scope = nextScope(tree, scope)) {
    const names = scope.variables.filter(({ identifiers }) => identifiers.length > 0);
    if (resolved && scope === resolved.scope) return ticks + costs.namePassed * Math.max(0, names.indexOf(resolved));
    // In the running function, names further down do not exist yet.
    const end = scope.variableScope === from.variableScope ? asNode(identifier).start : Infinity;
    const passed = names.filter(({ identifiers }) => asNode(identifiers[0]).start < end).length;
    if (passed > 0 || scope.type === "function") ticks += costs.scopePassed + costs.namePassed * passed;
  }
  return ticks;
}

function nextScope(tree: SyntaxTree, scope: Scope): Scope | null {
  if (scope.type !== "function" || !isDetached(tree, asNode(scope.block))) return scope.upper;
  return tree.scopes.find(({ type }) => type === "module") ?? null;
}
