// A function takes six or more of a robot's variables for as long as it has a name, although its code stays in flash.
// So functions that only seldom-run code calls are made when that code runs, and are gone afterwards.
import type { AnyNode } from "acorn";
import type { Variable } from "eslint-scope";
import type { SyntaxTree } from "../espruino/syntax-tree.ts";
import { isOnlyCalled } from "./closures.ts";
import { declaredFunction, loopsAround, usesOf } from "./variables.ts";

/** The statement `"seldom";`, with which such a function begins. */
export const isSeldomMark = (node: AnyNode): boolean => "directive" in node && node.directive === "seldom";

interface Helper {
  node: AnyNode;
  uses: AnyNode[];
}

/** Where the top-level functions go. A maker, whose closures outlive its call, counts as seldom run too. */
export class Layout {
  /** Each function that moves, and the function that it moves into. */
  readonly homes = new Map<AnyNode, AnyNode>();
  /** Those that are written in the place of their only call, by the name that stood there. The rest keep their names. */
  readonly inPlace = new Map<AnyNode, AnyNode>();
  /** They run apart from the scopes that they are written in, or their closures would keep those alive. */
  private readonly detached: Set<AnyNode>;
  private readonly seldom: Set<AnyNode>;

  constructor(
    private readonly tree: SyntaxTree,
    makers: Set<AnyNode>,
  ) {
    this.seldom = new Set(tree.nodes.filter(isSeldomMark).map((mark) => tree.owner(mark)));
    // One that is handed on must stay the same function.
    const helpers = tree.topVariables.flatMap((variable) => {
      const node = declaredFunction(variable);
      return node && isOnlyCalled(tree, variable) ? [{ node, uses: usesOf(variable) }] : [];
    });
    const isTopMaker = (node: AnyNode): boolean => makers.has(node) && tree.owner(node) === tree.root;
    // Written in place, a function's own helpers could no longer move with it.
    const callers = new Set(helpers.flatMap(({ uses }) => uses.flatMap((use) => this.around(use))));
    const suitsSeldom = (node: AnyNode): boolean => makers.has(node) || !callers.has(node);
    for (const { node, uses } of helpers) {
      if (uses.length !== 1 || !this.isPlainCall(uses[0])) continue;
      const owner = tree.owner(uses[0]);
      if (owner === node || !(this.seldom.has(owner) ? suitsSeldom(node) : isTopMaker(owner))) continue;
      this.homes.set(node, owner);
      this.inPlace.set(uses[0], node);
    }
    this.detached = new Set(this.inPlace.values());
    this.gather(helpers.filter(({ node }) => !makers.has(node) && !this.detached.has(node)));
  }

  /** The functions around a node, from the innermost out. */
  around(node: AnyNode): AnyNode[] {
    const owner = this.homes.get(node) ?? this.tree.owner(node);
    return owner === this.tree.root ? [] : [owner, ...this.around(owner)];
  }

  /** The function that a variable moves to, if it names a function that moves. */
  newHomeOf(variable: Variable): AnyNode | undefined {
    const helper = declaredFunction(variable);
    return helper && this.homes.get(helper);
  }

  /** The functions that are now declared at the top of this one. */
  declaredIn(home: AnyNode): AnyNode[] {
    return [...this.homes.keys()].filter((helper) => this.homes.get(helper) === home && !this.detached.has(helper));
  }

  private isPlainCall(use: AnyNode): boolean {
    const call = this.tree.parent(use);
    return call.type === "CallExpression" && call.callee === use && loopsAround(this.tree, use).length === 0;
  }

  /** Moves each helper into the innermost seldom function from which all of its callers can see it. */
  private gather(helpers: Helper[]): void {
    for (let hasMoved = true; hasMoved; ) {
      hasMoved = false;
      for (const { node, uses } of helpers) {
        const chains = uses.filter((use) => !this.around(use).includes(node)).map((use) => this.inSight(use));
        const home = chains[0]?.find((owner) => this.seldom.has(owner) && chains.every((all) => all.includes(owner)));
        if (!home || home === this.homes.get(node)) continue;
        this.homes.set(node, home);
        hasMoved = true;
      }
    }
  }

  private inSight(node: AnyNode): AnyNode[] {
    const chain = this.around(node);
    const last = chain.findIndex((owner) => this.detached.has(owner));
    return last < 0 ? chain : chain.slice(0, last + 1);
  }
}
