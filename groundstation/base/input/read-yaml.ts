import { type Alias, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, type Node, parseDocument } from "yaml";
import { InputError } from "../errors.ts";
import { respell, type Spellings } from "./keys.ts";
import { readText } from "./read-file.ts";
import { type KeyPath, type Source, show, showPath } from "./source.ts";

const MAX_MEBIBYTES = 8;
const MAX_VALUES = 2_000_000;
const MAX_DEPTH = 64;
const TOO_DEEP = `lists and keys are nested more than ${MAX_DEPTH} deep`;

type YamlError = (offset: number | undefined, cause: string) => InputError;
type AliasTargets = Map<Alias, Node>;

/** Reads JSON too, which is a subset of YAML. A fault on or just below a line that matches `secret` is told without any quoting. */
export function readYaml(file: string, spellings: Spellings, secret?: RegExp): Source {
  const lineCounter = new LineCounter();
  const lineAt = (offset = 0): number => lineCounter.linePos(offset).line;
  const text = readText(file, MAX_MEBIBYTES);
  const fault: YamlError = (offset, cause) => {
    const line = lineAt(offset);
    const isSecret = secret?.test(
      text
        .split("\n")
        .slice(Math.max(0, line - 2), line)
        .join(),
    );
    return new InputError(
      `${file}:${line}: ${isSecret ? "not valid YAML or JSON; put the value in single quotes" : cause}`,
    );
  };
  try {
    // `checkTree` stands in for two of the library's checks: its search for repeated keys is quadratic, and its
    // limit on aliases refuses a fleet that shares one anchor.
    const options = { lineCounter, merge: true, prettyErrors: false, uniqueKeys: false, logLevel: "error" } as const;
    const document = parseDocument(text, options);
    const [error] = document.errors;
    if (error?.code === "MULTIPLE_DOCS") throw fault(error.pos[0], "a second YAML document starts here; keep one");
    if (error?.code === "RESOURCE_EXHAUSTION") throw fault(error.pos[0], TOO_DEEP);
    if (error) throw fault(error.pos[0], `not valid YAML or JSON: ${error.message}`);
    respell(document, spellings);
    const root = document.contents;
    const targets = checkTree(root, text, fault);
    const data: unknown = document.toJS({ maxAliasCount: -1 });
    if (data === null) throw new InputError(`${file}: the file is empty`);
    return {
      file,
      data,
      lineOf: (path) => lineAt(locate(root, path, targets).offset),
      spellingOf: (path) => {
        const { node } = locate(root, path, targets);
        return isScalar(node) ? node.source : undefined;
      },
    };
  } catch (error) {
    if (error instanceof InputError) throw error;
    if (error instanceof RangeError) throw new InputError(`${file}: ${TOO_DEEP}`);
    throw new InputError(`${file}: not valid YAML or JSON: ${(error as Error).message}`);
  }
}

/** Refuses repeated keys, decimal commas, and aliases that are undefined, circular or expand beyond reason. */
function checkTree(root: unknown, text: string, fault: YamlError): AliasTargets {
  const targets: AliasTargets = new Map();
  const anchors = new Map<string, { node: Node; values?: number }>();
  const path: PropertyKey[] = [];
  let values = 0;

  function visitAt(step: PropertyKey, node: unknown): void {
    if (path.push(step) > MAX_DEPTH) throw fault(offsetOf(node), TOO_DEEP);
    visit(node);
    path.pop();
  }

  function visit(node: unknown): void {
    if (!isNode(node)) return;
    if (isAlias(node)) {
      const anchor = anchors.get(node.source);
      if (anchor?.values === undefined) {
        throw fault(offsetOf(node), `the alias *${node.source} needs a complete anchor &${node.source} before it`);
      }
      targets.set(node, anchor.node);
      values += anchor.values;
      if (values > MAX_VALUES) throw fault(offsetOf(node), `aliases expand to more than ${MAX_VALUES} values`);
      return;
    }
    const anchor: { node: Node; values?: number } = { node };
    if (node.anchor) anchors.set(node.anchor, anchor);
    const before = values++;
    const comma = decimalCommaIn(node, text);
    if (comma) throw fault(offsetOf(comma.at), `${showPath([...path, ...comma.key])}: ${comma.cause}`);
    if (isSeq(node)) for (const [at, item] of node.items.entries()) visitAt(at, item);
    if (isMap(node)) {
      const keys = new Set<string>();
      for (const { key, value } of node.items) {
        if (!isScalar(key)) throw fault(offsetOf(key), "a key must be plain text");
        if (keys.has(String(key.value))) throw fault(offsetOf(key), `the key ${show(key.source)} is given twice`);
        keys.add(String(key.value));
        visit(key);
        visitAt(String(key.value), value);
      }
    }
    anchor.values = values - before;
  }

  visit(root);
  return targets;
}

/** In brackets a comma separates, so `[0,5, 1,5]` has four numbers, and `{ radius: 0,5 }` a key 5. */
function decimalCommaIn(node: Node, text: string): { at: unknown; key: KeyPath; cause: string } | undefined {
  if (!(isSeq(node) || isMap(node)) || !node.flow || !node.range) return undefined;
  if (isMap(node)) {
    const written = ({ value }: (typeof node.items)[number]): string =>
      text.slice(offsetOf(value), (offsetOf(value) ?? 0) + 40);
    const pair = node.items.find((one) => isScalar(one.value) && /^-?\d+,\d+\s*[,}]/.test(written(one)));
    return (
      pair && {
        at: pair.value,
        key: [String(pair.key)],
        cause: `${/^[^,]*,\d+/.exec(written(pair))} has a decimal comma; write a point, as in 0.5`,
      }
    );
  }
  const written = node.items.length <= 6 && node.items.every(isScalar) ? text.slice(node.range[0], node.range[1]) : "";
  const isMixed = /[[\s]-?\d+,\d+\s*[,\]]/.test(written) && /\d,\s+-?\d/.test(written);
  const cause = `${show(written)} is ambiguous; write decimals with a point, as in [0.5, 1.5], and a space after every comma or none`;
  return isMixed ? { at: node, key: [], cause } : undefined;
}

/** The node at the path if there is one, and the offset of the last step that exists. */
function locate(root: unknown, path: KeyPath, targets: AliasTargets): { node: unknown; offset?: number } {
  let node = root;
  let offset = offsetOf(root);
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && String(key.value) === step) : undefined;
    const child = isSeq(node) ? node.items[Number(step)] : pair?.value;
    offset = offsetOf(pair?.key ?? child) ?? offset;
    node = isAlias(child) ? targets.get(child) : child;
  }
  return { node, offset };
}

function offsetOf(node: unknown): number | undefined {
  return isNode(node) ? node.range?.[0] : undefined;
}
