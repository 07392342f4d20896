import { faultAt, type KeyPath, type Source } from "../input/source.ts";
import type { Robot } from "./scenario.ts";
import type { ScenarioFile } from "./schema.ts";

const MAX_ID_CHARACTERS = 64;

/** Fills in each robot's settings, and checks the ids. */
export function buildRobots({ robots, defaults }: ScenarioFile, source: Source): Robot[] {
  const indexById = new Map<string, number>();
  return robots.map((robot, index) => {
    const idPath = ["robots", index, "id"];
    const id = readId(robot.id, source, idPath);
    if (indexById.has(id)) throw faultAt(source, idPath, `robots[${indexById.get(id)}] has this id already`);
    indexById.set(id, index);
    return {
      id,
      start: robot.start,
      heading: robot.heading ?? defaults?.heading ?? 0,
      radius: robot.radius ?? defaults?.radius ?? 0.06,
      margin: robot.margin ?? defaults?.margin ?? 0.02,
      maxSpeed: robot.maxSpeed ?? defaults?.maxSpeed ?? 0.2,
      maxAccel: robot.maxAccel ?? defaults?.maxAccel ?? 0.4,
      maxTurnRate: robot.maxTurnRate ?? defaults?.maxTurnRate ?? 2,
      latency: robot.latency ?? defaults?.latency ?? 0.3,
      drive: robot.drive ?? defaults?.drive ?? "differential",
    };
  });
}

function readId(given: string | number, source: Source, path: KeyPath): string {
  const spelling = typeof given === "string" ? given : source.spellingOf?.(path);
  if (spelling === undefined && Math.abs(Number(given)) > Number.MAX_SAFE_INTEGER) {
    throw faultAt(source, path, "a number this long loses digits; give the id as text");
  }
  const id = spelling ?? String(given);
  const characters = [...id].length;
  if (characters < 1 || characters > MAX_ID_CHARACTERS) {
    throw faultAt(source, path, `must have from 1 to ${MAX_ID_CHARACTERS} characters, not ${characters}`);
  }
  if (/[\p{Control}\p{Surrogate}]/u.test(id)) {
    throw faultAt(source, path, "must not contain control characters or lone surrogates");
  }
  return id;
}
