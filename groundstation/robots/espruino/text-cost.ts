import { type AnyNode, tokTypes } from "acorn";
import { costs } from "./costs.ts";
import type { SyntaxTree } from "./syntax-tree.ts";

/** Ticks that Espruino takes to get through a node's text, whether it runs the node or not. */
export class TextCost {
  /** For each offset in the code, the number of tokens that start before it. */
  private readonly tokensBefore: Uint32Array;

  constructor(private readonly tree: SyntaxTree) {
    this.tokensBefore = new Uint32Array(tree.code.length + 2);
    for (const { start } of tree.tokens) this.tokensBefore[start + 1] = 1;
    for (let offset = 1; offset < this.tokensBefore.length; offset++) {
      this.tokensBefore[offset] += this.tokensBefore[offset - 1];
    }
  }

  /** Looking only for the closing brace. */
  scan({ start, end }: AnyNode): number {
    return costs.character * (end - start) + costs.token * (this.tokensBefore[end] - this.tokensBefore[start]);
  }

  /** Parsing what is outside braces, and scanning what is inside. */
  parse(node: AnyNode): number {
    let depth = 0;
    let parsed = 0;
    for (const { type } of this.tree.tokens.slice(this.tokensBefore[node.start], this.tokensBefore[node.end])) {
      if (type === tokTypes.braceR) depth--;
      if (depth === 0) parsed++;
      if (type === tokTypes.braceL || type === tokTypes.dollarBraceL) depth++;
    }
    return this.scan(node) + costs.parsedToken * parsed;
  }
}
