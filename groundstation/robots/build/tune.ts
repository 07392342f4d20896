import type { AnyNode, BlockStatement, VariableDeclaration, VariableDeclarator } from "acorn";
import { DEFINE_DETACH, DETACH } from "../espruino/detach.ts";
import { asNode, children, isFunction, type SyntaxTree } from "../espruino/syntax-tree.ts";
import { asStatements, braced, printBody, printIf, printReturn } from "./branches.ts";
import { makersOfClosures } from "./closures.ts";
import { Lifetimes } from "./lifetimes.ts";
import { nameVariables, shareVariables } from "./names.ts";
import { spentAfterBoot, spentInMakers } from "./release.ts";
import { isSeldomMark, Layout } from "./seldom.ts";
import { isLoop } from "./variables.ts";

/** Writes a minified program out again, to the same effect, in the form that costs Espruino the least memory and time. */
export function tuneForEspruino(tree: SyntaxTree, properties = new Map<string, string>()): string {
  return new Printer(tree, properties).program();
}

class Printer {
  private readonly layout: Layout;
  private readonly lifetimes: Lifetimes;
  private readonly names: Map<AnyNode, string>;
  private readonly spent: Map<AnyNode, AnyNode[]>;

  constructor(
    private readonly tree: SyntaxTree,
    private readonly properties: Map<string, string>,
  ) {
    const makers = makersOfClosures(tree);
    this.layout = new Layout(tree, makers);
    this.lifetimes = new Lifetimes(tree, makers);
    const sharers = shareVariables(tree, this.layout, this.lifetimes);
    this.names = nameVariables(tree, this.layout, sharers);
    this.spent = spentInMakers(sharers, makers);
  }

  program(): string {
    const spent = spentAfterBoot(this.tree).filter((variable) => !this.layout.newHomeOf(variable));
    // Unlike the standard, Espruino can delete a declared variable of the top level.
    const release = spent.map(({ identifiers }) => `delete ${this.print(asNode(identifiers[0]))};`);
    const preamble = this.layout.inPlace.size > 0 ? DEFINE_DETACH : "";
    return preamble + this.statements(this.tree.root.body) + release.join("");
  }

  /** A statement comes with its semicolon. */
  private readonly print = (node: AnyNode): string => {
    const parent = this.tree.parent(node);
    switch (node.type) {
      case "Identifier":
        return this.inPlace(node) ?? this.names.get(node) ?? this.otherName(node.name, node);
      case "Property":
        return node.shorthand && node.key.type === "Identifier"
          ? `${this.properties.get(node.key.name) ?? node.key.name}:${this.print(node.value)}`
          : this.copy(node);
      case "BlockStatement":
        return this.block(node);
      case "ExpressionStatement":
        return "directive" in node ? `${this.copy(node.expression)};` : asStatements(node.expression, this.print);
      case "IfStatement":
        return printIf(node, this.print);
      case "ReturnStatement":
        // Espruino has a quicker way to call a function that is nothing but a `return`.
        return isFunction(this.tree.parent(parent)) && children(parent)[0] === node
          ? this.ended(node)
          : printReturn(node, this.print, this.clearing(node));
      case "BreakStatement":
      case "ContinueStatement":
      case "ThrowStatement":
      case "DoWhileStatement":
        return this.ended(node);
      case "VariableDeclaration":
        return this.declaration(node) + (/^For/.test(parent.type) && !isBody(parent, node) ? "" : ";");
      default:
        return this.copy(node);
    }
  };

  /** The node's own text, around its children's new text. */
  private copy(node: AnyNode): string {
    let text = "";
    let offset = node.start;
    for (const child of children(node)) {
      const isLoopBody = isLoop(node) && isBody(node, child);
      text += this.tree.code.slice(offset, child.start);
      text += isLoopBody ? printBody(child, this.print, node.type === "DoWhileStatement") : this.print(child);
      offset = child.end;
    }
    return text + this.tree.code.slice(offset, node.end);
  }

  private ended(node: AnyNode): string {
    return this.copy(node).replace(/;?$/, ";");
  }

  private inPlace(callee: AnyNode): string | undefined {
    const helper = this.layout.inPlace.get(callee);
    if (!helper) return undefined;
    const text = this.print(helper);
    return `${DETACH}(${helper.type === "FunctionDeclaration" ? text.replace(/^[^(]+/, "function") : text})`;
  }

  private otherName(name: string, node: AnyNode): string {
    return this.tree.reference(node) ? name : (this.properties.get(name) ?? name);
  }

  private statements(list: AnyNode[]): string {
    const stays = (node: AnyNode): boolean => !isSeldomMark(node) && !this.layout.homes.has(node);
    return list
      .filter(stays)
      .map((node) => this.print(node) + (node.type === "ReturnStatement" ? "" : this.clearing(node)))
      .filter((text) => text !== ";")
      .join("");
  }

  private clearing(statement: AnyNode): string {
    const targets = this.spent.get(statement)?.map((identifier) => `${this.print(identifier)}=`);
    return targets ? `${targets.join("")}0;` : "";
  }

  private block(node: BlockStatement): string {
    const declared = this.layout
      .declaredIn(this.tree.parent(node))
      .map((helper) =>
        helper.type === "FunctionDeclaration" ? this.print(helper) : `var ${this.print(this.tree.parent(helper))};`,
      );
    return braced(declared.join("") + this.statements(node.body));
  }

  private declaration(node: VariableDeclaration): string {
    const staying = node.declarations.filter(({ init }) => !init || !this.layout.homes.has(init));
    const declare = (declarator: VariableDeclarator): string =>
      this.print(declarator) + (!declarator.init && this.lifetimes.needsClearing(declarator) ? "=undefined" : "");
    const kind = this.lifetimes.widened.has(node) ? "var" : node.kind;
    return staying.length > 0 ? `${kind} ${staying.map(declare).join()}` : "";
  }
}

const isBody = (parent: AnyNode, child: AnyNode): boolean => "body" in parent && parent.body === child;
