import { faultAt, type KeyPath, type Source } from "../../base/input/source.ts";
import { validate } from "../../base/input/validate.ts";
import { point } from "../maps/limits.ts";
import { idFault } from "./id.ts";
import type { Robot } from "./scenario.ts";
import type { ScenarioFile } from "./schema.ts";

export const GRAVITY = 9.81;
/** The share of its tyres' grip that a car may use to change speed. The rest is for bends. */
const MOST_GRIP = 0.9;

type RobotSettings = NonNullable<ScenarioFile["defaults"]>;

export function buildRobots({ robots, defaults }: Pick<ScenarioFile, "robots" | "defaults">, source: Source): Robot[] {
  const ids = readIds(robots, source);
  return robots.map((robot, index) => {
    const at = robot.start || !robot.path ? ["start"] : ["path", 0];
    const start = validate(point, source, ["robots", index, ...at]);
    return { id: ids[index], start, ...fillSettings({ ...defaults, ...robot }) };
  });
}

export function fillSettings(given: RobotSettings): Omit<Robot, "id" | "start"> {
  const settings = {
    heading: given.heading ?? 0,
    radius: given.radius ?? 0.06,
    margin: given.margin ?? 0.02,
    maxSpeed: given.maxSpeed ?? 0.2,
    maxAccel: given.maxAccel ?? 0.4,
    maxTurnRate: given.maxTurnRate ?? 2,
    latency: given.latency ?? 0.3,
    drive: given.drive ?? "differential",
  };
  if (settings.drive !== "car") return settings;
  const { turningRadius = 0.2, friction = 0.6 } = given;
  return {
    ...settings,
    maxAccel: Math.min(settings.maxAccel, MOST_GRIP * friction * GRAVITY),
    turningRadius,
    friction,
  };
}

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
