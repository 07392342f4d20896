import { type AnyNode, type Function as FunctionNode, type Program, parse, type Token } from "acorn";
import { analyze, type Reference, type Scope, type Variable } from "eslint-scope";

/** A parsed bundle, with each node's parent and each name's declaration. */
export class SyntaxTree {
  readonly root: Program;
  readonly tokens: Token[] = [];
  /** Parents come before their children. */
  readonly nodes: AnyNode[] = [];
  readonly scopes: Scope[];
  /** Those that are declared outside any function or block. */
  readonly topVariables: Variable[];
  private readonly parents = new Map<AnyNode, AnyNode>();
  private readonly references = new Map<unknown, Reference>();

  constructor(readonly code: string) {
    this.root = parse(code, { ecmaVersion: "latest", ranges: true, onToken: this.tokens });
    // As a module, so that names declared at the top level resolve too.
    this.scopes = analyze(this.root as never, { ecmaVersion: 2022, sourceType: "module" }).scopes;
    this.topVariables = this.scopes.find(({ type }) => type === "module")?.variables ?? [];
    for (const scope of this.scopes) {
      for (const reference of scope.references) this.references.set(reference.identifier, reference);
    }
    this.index(this.root);
  }

  parent(node: AnyNode): AnyNode {
    return this.parents.get(node) ?? this.root;
  }

  /** The innermost function around the node, or the root. */
  owner(node: AnyNode): AnyNode {
    let owner = this.parent(node);
    while (owner !== this.root && !isFunction(owner)) owner = this.parent(owner);
    return owner;
  }

  /** Defined where the node reads or writes a variable. */
  reference(node: AnyNode): Reference | undefined {
    return this.references.get(node);
  }

  /** The name, where the node is a variable that the bundle does not declare. */
  globalName(node: AnyNode): string | undefined {
    const reference = this.reference(node);
    return reference && !reference.resolved ? reference.identifier.name : undefined;
  }

  private index(node: AnyNode): void {
    this.nodes.push(node);
    for (const child of children(node)) {
      this.parents.set(child, node);
      this.index(child);
    }
  }
}

/** In source order. */
export function children(node: AnyNode): AnyNode[] {
  const found: AnyNode[] = [];
  for (const value of Object.values(node)) {
    for (const item of Array.isArray(value) ? value : [value]) if (typeof item?.type === "string") found.push(item);
  }
  return found.sort((first, second) => first.start - second.start);
}

export function isFunction(node: AnyNode): node is AnyNode & FunctionNode {
  return (
    node.type === "ArrowFunctionExpression" || node.type === "FunctionDeclaration" || node.type === "FunctionExpression"
  );
}

export function contains(outer: AnyNode, inner: AnyNode): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** The name after the dot, where the node is `object.name`. */
export function memberName(node: AnyNode): string | undefined {
  if (node.type !== "MemberExpression" || node.computed) return undefined;
  return node.property.type === "Identifier" ? node.property.name : undefined;
}

/** eslint-scope hands back acorn's own nodes, under ESTree's types. */
export function asNode(node: object): AnyNode {
  return node as AnyNode;
}
