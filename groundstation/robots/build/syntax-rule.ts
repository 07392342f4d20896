import type { AnyNode, Literal, MethodDefinition, SwitchCase } from "acorn";
import { children, contains, isFunction, type SyntaxTree } from "../espruino/syntax-tree.ts";
import type { Rule } from "./check.ts";

const LONGEST_NAME = 63;

const MISSING: Partial<Record<AnyNode["type"], string>> = {
  AssignmentPattern: "default values",
  RestElement: "rest parameters",
  SpreadElement: "spread",
  ArrayPattern: "destructuring",
  ObjectPattern: "destructuring",
  LabeledStatement: "labels",
  MetaProperty: "new.target",
  ImportExpression: "import()",
  StaticBlock: "static blocks",
  PrivateIdentifier: "private members",
};

const KEYWORDS = new Set(
  `break case catch class const continue debugger default delete do else extends false finally for function if in
  instanceof let new null of return static super switch this throw true try typeof undefined var void while`.split(
    /\s+/,
  ),
);

/** Syntax that Espruino's parser lacks, or reads differently from the standard. */
export function syntaxRule(tree: SyntaxTree): Rule {
  return (node) => {
    const missing = missingSyntax(node);
    return missing ? `Espruino has no ${missing}` : misreadSyntax(tree, node);
  };
}

function missingSyntax(node: AnyNode): string | undefined {
  if (isFunction(node) && node.async) return "async functions";
  if (isFunction(node) && node.generator) return "generators";
  if ("key" in node && "computed" in node && node.computed) return "computed keys";
  if (node.type === "Literal" && node.bigint) return "BigInt";
  return MISSING[node.type];
}

function misreadSyntax(tree: SyntaxTree, node: AnyNode): string | undefined {
  const parent = tree.parent(node);
  switch (node.type) {
    case "Literal":
      return misreadLiteral(node);
    case "SwitchCase":
      return misreadCase(node, parent);
    case "MethodDefinition":
      return misreadMethod(node);
    case "PropertyDefinition":
      return "Espruino shares a class field between all instances; assign it in the constructor";
    case "Identifier":
      if (node.name.length > LONGEST_NAME) return `Espruino cuts names to ${LONGEST_NAME} characters`;
      if (node.name === "arguments" && tree.reference(node)) return "Espruino's `arguments` counts missing ones too";
      break;
    case "ClassExpression":
      if (parent.type !== "VariableDeclarator") return "Espruino cannot skip a class in an expression; declare it";
      break;
    case "SequenceExpression":
      if (parent.type === "MemberExpression" && parent.property === node) {
        return "Espruino takes no comma inside an index; work the index out first";
      }
      break;
    case "UpdateExpression":
      if (!node.prefix && tree.code[node.end] === "/") return "Espruino reads a `/` after `++` or `--` as a regex";
      break;
    case "DoWhileStatement":
      if (!["BlockStatement", "ExpressionStatement"].includes(node.body.type)) {
        return "Espruino cannot parse a `do` loop whose body minifies to one statement; use `while` or `for`";
      }
      break;
    case "ExpressionStatement":
      if (/^\}["']$/.test(tree.code.slice(node.start - 1, node.start + 1))) {
        return "Espruino loses a string that opens a statement after a block; put the string in a variable";
      }
      break;
    case "TryStatement":
      if (node.finalizer) return "Espruino's `finally` loses the pending error if anything in it catches another";
      break;
    case "ThisExpression":
      if (losesThis(tree, node)) return "Espruino loses `this` in a short arrow that holds another function";
      break;
  }
  return undefined;
}

function misreadLiteral({ regex, value }: Literal): string | undefined {
  if (regex) return "Espruino's regular expressions lack much of the standard, and fail silently";
  const isWide = typeof value === "string" && /[\u0100-\uffff]/.test(value);
  return isWide ? "Espruino's strings hold bytes, not Unicode" : undefined;
}

function misreadCase(node: SwitchCase, parent: AnyNode): string | undefined {
  if (!node.test) return node === children(parent).at(-1) ? undefined : "Espruino takes no `case` after `default`";
  return hasEffect(node.test) ? "Espruino works out every `case`, even after a match; use a constant" : undefined;
}

function misreadMethod({ key }: MethodDefinition): string | undefined {
  const isPlain = key.type === "Identifier" && !KEYWORDS.has(key.name);
  return isPlain ? undefined : "Espruino cannot name a class's method with a keyword or a string";
}

function hasEffect(node: AnyNode): boolean {
  return /^(Call|New|Assignment|Update)Expression$/.test(node.type) || children(node).some(hasEffect);
}

function losesThis(tree: SyntaxTree, node: AnyNode): boolean {
  for (let arrow = tree.owner(node); arrow.type === "ArrowFunctionExpression"; arrow = tree.owner(arrow)) {
    const isLater = (other: AnyNode): boolean => isFunction(other) && other.start > node.start;
    if (arrow.expression && tree.nodes.some((other) => isLater(other) && contains(arrow, other))) return true;
  }
  return false;
}
