import type { AnyNode } from "acorn";
import type { SyntaxTree } from "../espruino/syntax-tree.ts";
import { builtInRule } from "./built-in-rule.ts";
import { orderRule } from "./order-rule.ts";
import { scopeRule } from "./scope-rule.ts";
import { syntaxRule } from "./syntax-rule.ts";

/** Says what is wrong with a node, if anything. */
export type Rule = (node: AnyNode) => string | undefined;

/** Finds what Espruino lacks or misruns in minified code, as the minifier both adds and removes such things. */
export function findProblems(tree: SyntaxTree): { node: AnyNode; message: string }[] {
  const rules = [syntaxRule, builtInRule, scopeRule, orderRule].map((makeRule) => makeRule(tree));
  return tree.nodes.flatMap((node) =>
    rules.flatMap((rule) => {
      const message = rule(node);
      return message ? [{ node, message }] : [];
    }),
  );
}
