import { faultAt, type KeyPath, type Source, valueAt } from "../../base/input/source.ts";
import { refuseNewer } from "../../base/input/validate.ts";
import { VERSION } from "./schema.ts";

/** Stands for every position of a list. */
const EACH = Symbol("each");

interface Feature {
  name: string;
  places: KeyPath[];
  isUsedBy: (value: unknown) => boolean;
}

const isGiven = (value: unknown): boolean => value !== undefined;
const isTriple = (value: unknown): boolean =>
  Array.isArray(value) && value.length === 3 && value.every((part) => typeof part === "number");
const robotSetting = (key: string): KeyPath[] => [
  ["defaults", key],
  ["robots", EACH, key],
];

/** What only a scenario in three dimensions has. */
const FEATURES: Feature[] = [
  { name: "the quadrotor drive", places: robotSetting("drive"), isUsedBy: (drive) => drive === "quadrotor" },
  { name: "a 3-D body", places: robotSetting("halfHeight"), isUsedBy: isGiven },
  { name: "a 3-D obstacle", places: [["map", "boxes"], ["boxes"]], isUsedBy: isGiven },
  { name: "a wave of goals", places: [["waves"]], isUsedBy: isGiven },
  {
    name: "a 3-D point",
    places: [
      ["robots", EACH, "start"],
      ["robots", EACH, "goal"],
      ["robots", EACH, "goals", EACH],
      ["robots", EACH, "path", EACH],
      ["goals", EACH],
      ["map", "boundary", EACH],
      ["map", "obstacles", EACH, EACH],
    ],
    isUsedBy: isTriple,
  },
];

export function isFlight({ data }: Source): boolean {
  const size = valueAt(data, ["map", "size"]);
  return Array.isArray(size) && size.length === 3;
}

/** For whatever takes only robots on a floor. */
export function refuseUnsupported(source: Source): void {
  refuseNewer(source, VERSION);
  if (isFlight(source))
    throw faultAt(
      source,
      ["map", "size"],
      "quadrotors are not driven by Giveway; use giveway plan, and export the plan with --crazyswarm",
    );
  for (const { name, places, isUsedBy } of FEATURES) {
    for (const place of places) {
      const path = findUse(source.data, place, isUsedBy);
      if (path) throw faultAt(source, path, `${name} needs a map whose size has three numbers`);
    }
  }
}

function findUse(value: unknown, place: KeyPath, isUsedBy: Feature["isUsedBy"]): KeyPath | undefined {
  if (place.length === 0) return isUsedBy(value) ? [] : undefined;
  const [step, ...rest] = place;
  const keys = step !== EACH ? [step] : Array.isArray(value) ? value.keys() : [];
  for (const key of keys) {
    const path = findUse(valueAt(value, [key]), rest, isUsedBy);
    if (path) return [key, ...path];
  }
  return undefined;
}
