import { faultAt, type KeyPath, type Source } from "../input/source.ts";
import { idFault } from "./id.ts";
import type { Robot } from "./scenario.ts";
import type { ScenarioFile } from "./schema.ts";

type Settings = NonNullable<ScenarioFile["defaults"]>;

export function buildRobots({ robots, defaults }: Pick<ScenarioFile, "robots" | "defaults">, source: Source): Robot[] {
  const ids = readIds(robots, source);
  return robots.map((robot, index) => ({
    id: ids[index],
    start: robot.start,
    ...fillSettings({ ...defaults, ...robot }),
  }));
}

export const fillSettings = (given: Settings): Omit<Robot, "id" | "start"> => ({
  heading: given.heading ?? 0,
  radius: given.radius ?? 0.06,
  margin: given.margin ?? 0.02,
  maxSpeed: given.maxSpeed ?? 0.2,
  maxAccel: given.maxAccel ?? 0.4,
  maxTurnRate: given.maxTurnRate ?? 2,
  latency: given.latency ?? 0.3,
  drive: given.drive ?? "differential",
});

/** The ids of the source's `robots`, as they were typed. */
export function readIds(robots: { id: string | number }[], source: Source): string[] {
  const indexById = new Map<string, number>();
  return robots.map((robot, index) => {
    const idPath = ["robots", index, "id"];
    const id = readId(robot.id, source, idPath);
    if (indexById.has(id)) throw faultAt(source, idPath, `robots[${indexById.get(id)}] has this id already`);
    indexById.set(id, index);
    return id;
  });
}

function readId(given: string | number, source: Source, path: KeyPath): string {
  const spelling = typeof given === "string" ? given : source.spellingOf?.(path);
  if (spelling === undefined && Math.abs(Number(given)) > Number.MAX_SAFE_INTEGER) {
    throw faultAt(source, path, "a number this long loses digits; give the id as text");
  }
  const id = spelling ?? String(given);
  const fault = idFault(id);
  if (fault) throw faultAt(source, path, fault);
  return id;
}
