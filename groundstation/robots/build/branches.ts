// Espruino parses the code that it skips, unless that is in braces, where it only looks for the closing one.
// The minifier turns branches into `&&`, `||` and `?:`, and drops their braces. This turns them back.
import type { AnyNode, IfStatement, ReturnStatement } from "acorn";

/** Characters. A shorter branch is as quick to parse as its braces. */
const WORTH_BRACES = 10;

export type Print = (node: AnyNode) => string;

const isLong = ({ start, end }: AnyNode): boolean => end - start >= WORTH_BRACES;

/** Whether an expression that is worked out for its effects alone is quicker as an `if`. */
const isBranch = (node: AnyNode): boolean =>
  node.type === "LogicalExpression"
    ? node.operator !== "??" && isLong(node.right)
    : node.type === "ConditionalExpression" && (isLong(node.consequent) || isLong(node.alternate));

/** Statements that work an expression out for its effects. */
export const asStatements = (node: AnyNode, print: Print): string => inTurn(partsOf(node), print);

const partsOf = (node: AnyNode): AnyNode[] => (node.type === "SequenceExpression" ? node.expressions : [node]);

/** What is no branch stays joined by commas, which Espruino passes sooner than the end of a statement. */
function inTurn(parts: AnyNode[], print: Print): string {
  const block = (branch: AnyNode): string => braced(asStatements(branch, print));
  const isJoined = (index: number): boolean => index in parts && !isBranch(parts[index]);
  const printPart = (node: AnyNode, index: number): string => {
    if (node.type === "LogicalExpression" && isBranch(node)) {
      return `if(${print(node.left)})${node.operator === "||" ? ";else" : ""}${block(node.right)}`;
    }
    if (node.type === "ConditionalExpression" && isBranch(node)) {
      return `if(${print(node.test)})${block(node.consequent)}else${block(node.alternate)}`;
    }
    const text = print(node);
    // These would open another kind of statement. Espruino loses a string that comes straight after a skipped block.
    const needsBrackets = /^(["'`{]|(function|class)\b)/.test(text);
    return (needsBrackets ? `(${text})` : text) + (isJoined(index + 1) ? "," : ";");
  };
  return parts.map(printPart).join("");
}

export function printIf({ test, consequent, alternate }: IfStatement, print: Print): string {
  const [before, last] = splitLast(test, print);
  const then = printBody(consequent, print, alternate != null);
  return `${before}if(${print(last)})${then}${alternate ? `else${printBody(alternate, print, true)}` : ""}`;
}

/** `lastly` goes between the statements that the minifier has joined to the value, and the `return`. */
export function printReturn({ argument }: ReturnStatement, print: Print, lastly: string): string {
  if (!argument) return "return;";
  const [before, last] = splitLast(argument, print);
  return `${before}${lastly}return${print(last).replace(/^[\w$.]/, " $&")};`;
}

/** The body of a branch or a loop, which may have become several statements. */
export function printBody(body: AnyNode, print: Print, needsBraces = false): string {
  const text = print(body);
  if (body.type === "BlockStatement") return text;
  if (body.type === "EmptyStatement") return "{}";
  const isSimple = /^[^;{]*;$/.test(text) && !isLong(body);
  return isSimple && !needsBraces ? text : braced(text);
}

/** No statement here ends in an empty one, so the last semicolon can go. */
export const braced = (statements: string): string => `{${statements.replace(/;$/, "")}}`;

function splitLast(node: AnyNode, print: Print): [string, AnyNode] {
  const parts = partsOf(node);
  return [inTurn(parts.slice(0, -1), print), parts[parts.length - 1]];
}
