// Espruino finds a name by walking each scope's list of names, and makes a scope for every block that has a `let`.
// So locals become `var`s of their function, and those that are never needed at the same time share one.
import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import { asNode, contains, isFunction, type SyntaxTree } from "../espruino/syntax-tree.ts";
import { homeOf, loopsAround, usesOf } from "./variables.ts";

/** Offsets in the code, between which a variable's value may be needed. */
export interface Lifetime {
  from: number;
  to: number;
}

const ALWAYS: Lifetime = { from: -Infinity, to: Infinity };

export class Lifetimes {
  /** The `let` and `const` declarations that become `var`. */
  readonly widened = new Set<AnyNode>();

  constructor(
    private readonly tree: SyntaxTree,
    makers: Set<AnyNode>,
  ) {
    const variables = tree.scopes.flatMap((scope) => scope.variables);
    const captured = variables.filter((variable) =>
      usesOf(variable).some((use) => tree.owner(use) !== homeOf(variable)),
    );
    const withCaptured = new Set<unknown>(captured.map(({ defs }) => defs[0]?.parent));
    for (const node of tree.nodes) {
      if (node.type !== "VariableDeclaration" || node.kind === "var") continue;
      const owner = tree.owner(node);
      if (!isFunction(owner)) continue;
      // A closure would keep a block's variables alive with its function's, or may need its own copy of them.
      const needsBlock = makers.has(owner) || withCaptured.has(node);
      if (tree.parent(node) === owner.body || !needsBlock) this.widened.add(node);
    }
  }

  of(variable: Variable): Lifetime {
    const [definition, another] = variable.defs;
    if (another) return ALWAYS;
    if (definition.type === "Parameter") return { from: -Infinity, to: this.lastNeed(variable) };
    if (definition.type !== "Variable" || !this.widened.has(asNode(definition.parent))) return ALWAYS;
    const { init, end } = asNode(definition.node) as AnyNode & { init?: AnyNode };
    // Without a value of its own, it must not find another's.
    return { from: init ? end : -Infinity, to: Math.max(end, this.lastNeed(variable)) };
  }

  /** Whether a declarator without a value may run twice in one call, when as a `var` it would keep its old value. */
  needsClearing(declarator: AnyNode): boolean {
    const declaration = this.tree.parent(declarator);
    const holder = this.tree.parent(declaration);
    const isLoopVariable = "left" in holder && holder.left === declaration;
    return this.widened.has(declaration) && !isLoopVariable && loopsAround(this.tree, holder).length > 0;
  }

  private lastNeed(variable: Variable): number {
    const declared = asNode(variable.identifiers[0]);
    const ends = [declared, ...usesOf(variable)].map((use) => {
      if (this.tree.owner(use) !== homeOf(variable)) return Infinity;
      // A loop's next turn may need it again, unless that turn declares it anew.
      const loops = loopsAround(this.tree, use).filter(
        (loop) => "body" in loop && !contains(loop.body as AnyNode, declared),
      );
      return (loops.at(-1) ?? use).end;
    });
    return Math.max(...ends);
  }
}
