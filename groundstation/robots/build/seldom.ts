// A function takes six or more of a robot's variables for as long as it has a name, although its code stays in flash.
// So what only a seldom-run function calls is declared inside that function, and takes memory only while its scope lives.
import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import type { SyntaxTree } from "../espruino/syntax-tree.ts";
import { isOnlyCalled } from "./closures.ts";
import { declaredFunction, usesOf } from "./variables.ts";

/** The statement `"seldom";`, with which such a function begins. */
export const isSeldomMark = (node: AnyNode): boolean => "directive" in node && node.directive === "seldom";

/** Which function each function and each top-level helper lies in, once the helpers have moved. */
export class Layout {
  /** Each helper that moves, and its new home. */
  readonly homes = new Map<AnyNode, AnyNode>();
  private readonly seldom: Set<AnyNode>;

  constructor(
    private readonly tree: SyntaxTree,
    makers: Set<AnyNode>,
  ) {
    this.seldom = new Set(tree.nodes.filter(isSeldomMark).map((mark) => tree.owner(mark)));
    const helpers = tree.topVariables.flatMap((variable) => {
      const helper = declaredFunction(variable);
      // Moved, a maker's closures would keep its new home alive, and a function that is handed on would not stay the same one.
      return helper && !makers.has(helper) && isOnlyCalled(tree, variable) ? [{ helper, uses: usesOf(variable) }] : [];
    });
    for (let hasMoved = true; hasMoved; ) {
      hasMoved = false;
      for (const { helper, uses } of helpers) {
        const home = this.seldomAround(uses.filter((use) => !this.around(use).includes(helper)));
        if (!home || home === this.homes.get(helper)) continue;
        this.homes.set(helper, home);
        hasMoved = true;
      }
    }
  }

  /** The functions around a node, from the innermost out. */
  around(node: AnyNode): AnyNode[] {
    const owner = this.homes.get(node) ?? this.tree.owner(node);
    return owner === this.tree.root ? [] : [owner, ...this.around(owner)];
  }

  /** The function that a variable moves to, if it names a helper that moves. */
  newHomeOf(variable: Variable): AnyNode | undefined {
    const helper = declaredFunction(variable);
    return helper && this.homes.get(helper);
  }

  private seldomAround(uses: AnyNode[]): AnyNode | undefined {
    const chains = uses.map((use) => this.around(use));
    return chains[0]?.find((owner) => this.seldom.has(owner) && chains.every((chain) => chain.includes(owner)));
  }
}
