// Espruino interprets source text, so its time follows from the text that it passes and the nodes that it runs.
// Code is cut into stretches that run as a whole. Each pays on entry for its own nodes, and for skipping the
// stretches inside it; one of those that runs after all pays the difference.
import type { AnyNode } from "acorn";
import { costs, TICKS_PER_LOOP } from "./costs.ts";
import { nodeCost } from "./node-cost.ts";
import { children, isFunction, SyntaxTree } from "./syntax-tree.ts";
import { TextCost } from "./text-cost.ts";

/** The variable that metered code adds its ticks to, and the function that it calls when a loop seems endless. */
export const TICKS = "$meterTicks";
export const OVERRUN = "$meterOverrun";
/** The function that every index passes through. */
export const INDEX = "$meterIndex";
export const MOST_LOOPS_PER_EVENT = 1e6;

/** Rewrites a bundle so that it counts the work that Espruino would do to run it. */
export function meter(bundle: string): string {
  const tree = new SyntaxTree(bundle);
  const { code, ticks } = new Meter(tree).rewrite(tree.root);
  return `${charge(ticks + new TextCost(tree).scan(tree.root))};${code}`;
}

interface Metered {
  code: string;
  /** What the enclosing stretch has to pay for it, besides its text. */
  ticks: number;
}

class Meter {
  private readonly text: TextCost;

  constructor(private readonly tree: SyntaxTree) {
    this.text = new TextCost(tree);
  }

  rewrite(node: AnyNode): Metered {
    let ticks = nodeCost(this.tree, node);
    let code = "";
    let offset = node.start;
    for (const child of children(node)) {
      // A shorthand property's key and value share their text.
      if (node.type === "Property" && node.shorthand && child !== node.value) continue;
      const metered = this.rewriteChild(node, child);
      const isIndex = node.type === "MemberExpression" && node.computed && child === node.property;
      code += this.tree.code.slice(offset, child.start) + (isIndex ? `${INDEX}((${metered.code}))` : metered.code);
      ticks += metered.ticks;
      offset = child.end;
    }
    code += this.tree.code.slice(offset, node.end);
    // As on Espruino, a function does not exist above its declaration.
    if (node.type === "FunctionDeclaration") code = `let ${node.id?.name}=${code};`;
    // Espruino can delete a declared variable, which strict code may not even try.
    if (node.type === "UnaryExpression" && node.operator === "delete" && node.argument.type === "Identifier") {
      code = `(${node.argument.name}=undefined)`;
    }
    if (node.type === "ForStatement" || node.type === "WhileStatement") {
      code = `var ${prepaid(node)}=${this.text.parse(node.body)};${code}`;
    }
    return { code, ticks };
  }

  private rewriteChild(parent: AnyNode, child: AnyNode): Metered {
    const { code, ticks } = this.rewrite(child);
    const role = roleOf(parent, child);
    if (role === "inline") return { code, ticks };
    const whole = ticks + this.text.parse(child);
    const stretch = (metered: string): Metered => ({ code: metered, ticks: 0 });
    switch (role) {
      case "statement":
        return stretch(`${charge(whole - this.text.scan(child))};${code}`);
      case "branch":
        return stretch(`{${charge(ticks)};${code}}`);
      case "operand":
        return stretch(`(${charge(ticks)},${code})`);
      case "loop head":
        return stretch(`(${charge(whole)},${code})`);
      case "loop body": {
        // These two loops run their first turn in place of skipping the body.
        const isPrepaid = parent.type === "ForStatement" || parent.type === "WhileStatement";
        const refund = isPrepaid ? `-${prepaid(parent)};${prepaid(parent)}=0` : "";
        const guard = `if(${TICKS}>${MOST_LOOPS_PER_EVENT * TICKS_PER_LOOP})${OVERRUN}()`;
        return stretch(`{${charge(whole + costs.loopTurn)}${refund};${guard};${code}}`);
      }
      case "function body": {
        const parameters = isFunction(parent) ? parent.params.length : 0;
        const entry = charge(whole + costs.functionEntry + costs.parameter * parameters);
        return stretch(child.type === "BlockStatement" ? `{${entry};${code.slice(1)}` : `(${entry},${code})`);
      }
    }
  }
}

type Role = "inline" | "statement" | "branch" | "operand" | "loop head" | "loop body" | "function body";

function roleOf(parent: AnyNode, child: AnyNode): Role {
  if (isFunction(parent)) return child === parent.body ? "function body" : "inline";
  switch (parent.type) {
    case "Program":
    case "BlockStatement":
      return "statement";
    case "SwitchCase":
      return child === parent.test ? "inline" : "statement";
    case "IfStatement":
      return child === parent.test ? "inline" : "branch";
    case "ConditionalExpression":
      return child === parent.test ? "inline" : "operand";
    case "LogicalExpression":
      return child === parent.left ? "inline" : "operand";
    case "ForStatement":
      if (child === parent.init) return "inline";
      return child === parent.body ? "loop body" : "loop head";
    case "WhileStatement":
    case "DoWhileStatement":
      return child === parent.body ? "loop body" : "loop head";
    case "ForInStatement":
    case "ForOfStatement":
      return child === parent.body ? "loop body" : "inline";
    default:
      return "inline";
  }
}

function charge(ticks: number): string {
  return `${TICKS}+=${ticks}`;
}

function prepaid(loop: AnyNode): string {
  return `$meterPrepaid${loop.start}`;
}
