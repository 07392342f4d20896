// Changes to a fleet file. Comments stay, JSON stays JSON, and nothing is written that would not load.
import { realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { type Document, isMap, isScalar, isSeq, parseDocument, visit, type YAMLMap } from "yaml";
import { InputError } from "../../base/errors.ts";
import { respell } from "../../base/input/keys.ts";
import { readText } from "../../base/input/read-file.ts";
import type { CameraKeys, MarkerKeys } from "./camera-keys.ts";
import type { HardwareKeys } from "./hardware.ts";
import { buildFleet, loadFleet } from "./load.ts";
import { FLEET_KEYS } from "./schema.ts";

/** A key that is null is taken out. */
export type RobotChanges = HardwareKeys & { [Key in keyof MarkerKeys]: MarkerKeys[Key] | null };

export interface FleetChanges {
  /** By id. A robot that the file lacks is added. */
  robots?: ReadonlyMap<string, RobotChanges>;
  camera?: CameraKeys;
}

/** An entry with more keys is too long for one line. */
const MOST_IN_A_LINE = 5;

/** The fleet file's text with these changes. */
export function withChanges(file: string, { robots = new Map(), camera = {} }: FleetChanges): string {
  const ids = loadFleet(file).robots.map(({ id }) => id);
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
  for (const [id, keys] of robots) {
    if (!ids.includes(id)) {
      if (!isSeq(document.get("robots"))) document.set("robots", document.createNode([]));
      document.addIn(["robots"], document.createNode({ id }, { flow: true }));
      ids.push(id);
    }
    const entry = document.getIn(["robots", ids.indexOf(id)]);
    if (!isMap(entry)) throw new InputError(`${file}: robot ${id} has no entry of its own`);
    setKeys(document, entry, keys, document.toJS({ maxAliasCount: -1 }).robots[ids.indexOf(id)]);
  }
  if (Object.keys(camera).length > 0) {
    if (!isMap(document.get("camera"))) document.set("camera", document.createNode({}));
    // As a Map, so that the markers' numbers are not quoted.
    const anchors =
      camera.anchors && new Map(Object.entries(camera.anchors).map(([marker, at]) => [Number(marker), at]));
    setKeys(document, document.get("camera") as YAMLMap, { ...camera, ...(anchors && { anchors }) }, {});
  }
  const data = document.toJS({ maxAliasCount: -1 });
  buildFleet({ file, data });
  return /^\s*\{/.test(text)
    ? `${JSON.stringify(data, null, 2)}\n`
    : document.toString({ lineWidth: 0, flowCollectionPadding: false });
}

function setKeys(document: Document, entry: YAMLMap, keys: object, old: Record<string, object>): void {
  for (const [key, value] of Object.entries(keys)) {
    const isMerged = value?.constructor === Object;
    if (value === null) entry.delete(key);
    else if (value !== undefined)
      entry.set(key, document.createNode(isMerged ? { ...old[key], ...value } : value, { flow: true }));
    if (isMerged || value instanceof Map || entry.items.length > MOST_IN_A_LINE) entry.flow = false;
  }
}

/** The file changes whole or not at all. It keeps its mode, as it may hold the Wi-Fi password. */
export function saveChanges(file: string, changes: FleetChanges): void {
  const text = withChanges(file, changes);
  const target = realpathSync(file);
  const draft = `${target}.${process.pid}.part`;
  try {
    writeFileSync(draft, text, { mode: statSync(target).mode, flush: true });
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw new InputError(`${file}: cannot be written: ${(error as NodeJS.ErrnoException).code}`);
  }
}
