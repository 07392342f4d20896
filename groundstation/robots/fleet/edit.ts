import { isMap, isScalar, parseDocument, visit } from "yaml";
import { InputError } from "../../base/errors.ts";
import { respell } from "../../base/input/keys.ts";
import { readText } from "../../base/input/read-file.ts";
import type { HardwareKeys } from "./hardware.ts";
import { buildFleet, loadFleet } from "./load.ts";
import { FLEET_KEYS } from "./schema.ts";

/** The fleet file's text with these keys in one robot's entry. Comments stay, and JSON stays JSON. */
export function withKeys(file: string, id: string, keys: HardwareKeys): string {
  const index = loadFleet(file).robots.findIndex((robot) => robot.id === id);
  const text = readText(file, 8);
  const document = parseDocument(text, { merge: true });
  respell(document, FLEET_KEYS);
  // Written anew as a number, an id or a password such as 007 would lose its zeros.
  visit(document, {
    Pair: (_, { key, value }) => {
      const isText = isScalar(key) && ["id", "name", "password"].includes(String(key.value));
      if (isText && isScalar(value) && typeof value.value !== "string") value.value = value.source;
    },
  });
  const entry = document.getIn(["robots", index]);
  if (!isMap(entry)) throw new InputError(`${file}: robot ${id} has no entry of its own`);
  const { robots } = document.toJS({ maxAliasCount: -1 });
  for (const [key, value] of Object.entries(keys)) {
    const merged = typeof value === "object" ? { ...robots[index][key], ...value } : value;
    entry.set(key, document.createNode(merged, { flow: true }));
  }
  // It has grown too long for one line.
  entry.flow = false;
  const data = document.toJS({ maxAliasCount: -1 });
  buildFleet({ file, data });
  return /^\s*\{/.test(text)
    ? `${JSON.stringify(data, null, 2)}\n`
    : document.toString({ lineWidth: 0, flowCollectionPadding: false });
}
