import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import { asNode, isFunction, SyntaxTree } from "../espruino/syntax-tree.ts";

/**
 * Ends a bundle with a statement that lets go of what only its start needs. Each function takes about eight of a robot's
 * variables for as long as it has a name, and the closures that it has made live on without it.
 */
export function releaseAfterBoot(code: string): string {
  const tree = new SyntaxTree(code);
  const variables = tree.scopes.find(({ type }) => type === "module")?.variables ?? [];
  const atBoot = new Set<AnyNode>([tree.root]);
  const usesOf = ({ references }: Variable): AnyNode[] =>
    references.filter(({ init }) => !init).map(({ identifier }) => asNode(identifier));
  const isSpent = (variable: Variable): boolean => usesOf(variable).every((use) => atBoot.has(tree.owner(use)));
  const isCall = (use: AnyNode): boolean => {
    const parent = tree.parent(use);
    return parent.type === "CallExpression" && parent.callee === use;
  };
  for (let known = 0; known < atBoot.size; ) {
    known = atBoot.size;
    for (const variable of variables) {
      const { node } = variable.defs[0];
      const value = node.type === "VariableDeclarator" ? node.init : node;
      if (value && isFunction(value) && isSpent(variable) && usesOf(variable).every(isCall)) atBoot.add(value);
    }
  }
  const spent = variables.filter((variable) => isSpent(variable) && isAssignable(variable));
  return spent.length > 0 ? `${code}${spent.map(({ name }) => `${name}=`).join("")}0;` : code;
}

const isAssignable = ({ defs: [definition] }: Variable): boolean =>
  definition.type === "FunctionName" || (definition.type === "Variable" && definition.parent.kind !== "const");
