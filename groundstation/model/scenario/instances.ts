// Other planners' files: a Moving AI Lab `.scen` and libMultiRobotPlanning's YAML, which put agents on a grid's cells, and Čáp's XML.
import { basename } from "node:path";
import * as z from "zod";
import { InputError, listSome, warn } from "../../base/errors.ts";
import type { Point } from "../../base/geometry/point.ts";
import { findFile } from "../../base/input/find-file.ts";
import { readText } from "../../base/input/read-file.ts";
import { faultAt, type Source, show } from "../../base/input/source.ts";
import { mustBe, validate } from "../../base/input/validate.ts";
import { readProblem } from "../maps/cap-xml.ts";
import { checkGridSize } from "../maps/limits.ts";
import type { GridMap, WorldMap } from "../maps/map.ts";
import { readMovingAiMap } from "../maps/moving-ai.ts";
import type { GoalChoices } from "./own-goals.ts";

export interface AgentOptions {
  /** How many of the first agents to take. */
  robots?: number;
  /** Whether any robot may take any of their goals. */
  anyGoal?: boolean;
  /** Whether simulated bodies are to drive it, which the benchmarks' ideal discs are not fit for. */
  isDriven?: boolean;
}

/** A scenario file's data, and its map. */
export interface ImportedScenario {
  source: Source;
  map: WorldMap;
}

type Agent = GoalChoices & { id: string | number; start: Point; radius?: number; maxSpeed?: number };

const MAX_MEBIBYTES = 20;
const IDEAL = { radius: 0.35, margin: 0, maxSpeed: 1, maxAccel: 1000, latency: 0, drive: "holonomic" };
const DRIVABLE = { ...IDEAL, margin: 0.05, maxSpeed: 0.5, maxAccel: 1, latency: 0.3 };

const centreOf = ([column, row]: readonly number[]): Point => [column + 0.5, row + 0.5];

export function readScen(file: string, options: AgentOptions): ImportedScenario {
  const [header, ...rest] = readText(file, MAX_MEBIBYTES).split("\n");
  if (!/^version\s+1(\.0)?$/i.test(header.trim()))
    throw new InputError(`${file}:1: a MovingAI scenario has "version 1" here, not ${show(header)}`);
  const rows = rest.flatMap((text, at) => {
    if (text.trim() === "") return [];
    const match = /^\d+\s+(\S.*?)((?:\s+\d+){6})\s+[\d.]+$/.exec(text.trim().slice(0, 1000));
    if (!match)
      throw new InputError(
        `${file}:${at + 2}: must be "bucket map width height startX startY goalX goalY length", not ${show(text)}`,
      );
    return { line: at + 2, name: match[1], numbers: match[2].trim().split(/\s+/).map(Number) };
  });
  if (rows.length === 0) throw new InputError(`${file}: lists no agents`);
  // The collections name a map with and without its folder, and users keep it beside the scenario.
  const mapFile = findFile(basename(rows[0].name.replaceAll("\\", "/")), file);
  const map = readNamedMap(mapFile, `${file}:${rows[0].line}`);
  for (const { line, name, numbers } of rows) {
    if (name !== rows[0].name)
      throw new InputError(`${file}:${line}: names another map than the lines before it, ${show(name)}`);
    if (numbers[0] !== map.columns || numbers[1] !== map.rows)
      throw new InputError(
        `${file}:${line}: is for a map of ${numbers[0]} by ${numbers[1]}, and ${mapFile} is ${map.columns} by ${map.rows}`,
      );
  }
  const agents = rows.map(({ numbers }, at) => ({
    id: `r${at}`,
    start: centreOf(numbers.slice(2)),
    goal: centreOf(numbers.slice(4)),
  }));
  return translate(file, map, agents, options, (agent) => rows[agent]?.line);
}

function readNamedMap(file: string, place: string): GridMap {
  try {
    return readMovingAiMap(file, 1);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: its map: ${error.message}`) : error;
  }
}

const cell = z.tuple([z.int().min(0), z.int().min(0)], mustBe("a cell [x, y]"));
const cells = z.array(cell, mustBe("a list of cells [[x, y], ...]"));
export const instanceSchema = z.object({
  map: z.object({
    dimensions: z.tuple([z.int().min(1), z.int().min(1)], mustBe("[width, height]")),
    obstacles: cells.nullish(),
  }),
  agents: z
    .array(
      z.object({
        name: z.union([z.string(), z.number()], mustBe("text or a number")).optional(),
        start: cell,
        goal: cell.optional(),
        potentialGoals: cells.nullish(),
      }),
    )
    .min(1, "must list at least one agent"),
});

export function readInstance(source: Source, options: AgentOptions): ImportedScenario {
  const { map, agents } = validate(instanceSchema, source);
  const [columns, rows] = map.dimensions;
  checkGridSize(source.file, columns, rows);
  const blocked = new Uint8Array(columns * rows);
  map.obstacles?.forEach(([column, row], index) => {
    if (column >= columns || row >= rows) throw faultAt(source, ["map", "obstacles", index], "is outside the map");
    blocked[row * columns + column] = 1;
  });
  const robots = agents.map(({ name, start, goal, potentialGoals }, index): Agent => {
    if (!goal && potentialGoals === undefined)
      throw faultAt(source, ["agents", index], "needs a goal or potentialGoals");
    const wish = goal ? { goal: centreOf(goal) } : { goals: (potentialGoals ?? []).map(centreOf) };
    return { id: name ?? `agent${index}`, start: centreOf(start), ...wish };
  });
  const grid: GridMap = { kind: "grid", columns, rows, cell: 1, origin: [0, 0], yaw: 0, blocked };
  return translate(source.file, grid, robots, options, (agent) => source.lineOf?.(["agents", agent]));
}

/** Its units are kept, and a simulated body could not drive at that size. */
export function readXml(file: string, options: AgentOptions): ImportedScenario {
  const { map, agents } = readProblem(file);
  if (agents.length === 0) throw new InputError(`${file}: lists no agents; name it as the map's file in a scenario`);
  if (options.isDriven)
    throw new InputError(
      `${file}: its units are not metres; to drive there, name it as the map's file in a scenario, with a scale`,
    );
  const robots = agents.map(({ numbers }, index): Agent => {
    const pointAt = (name: string): Point => ["x", "y"].map((axis) => numbers.get(`${name}/point/${axis}`)) as never;
    return {
      id: `r${index}`,
      start: pointAt("start"),
      goal: pointAt("target"),
      radius: numbers.get("radius"),
      maxSpeed: numbers.get("maxspeed"),
    };
  });
  return translate(file, map, robots, options, (agent) => agents[agent]?.line);
}

/** Some planners let agents vanish at their goals. Robots stay, so a goal that several have is open to any one of them. */
function sharingGoals(agents: Agent[], file: string): Agent[] {
  const counts = new Map<string, number>();
  for (const { goal } of agents) if (goal) counts.set(String(goal), (counts.get(String(goal)) ?? 0) + 1);
  const isShared = ({ goal }: Agent): boolean => (counts.get(String(goal)) ?? 0) > 1;
  const ids = agents.filter(isShared).map(({ id }) => String(id));
  if (ids.length > 0) warn(`${file}: ${listSome(ids)} share goals, and only one robot can end on each`);
  return agents.map((agent) => (isShared(agent) ? { ...agent, goal: undefined, goals: [agent.goal as Point] } : agent));
}

function translate(
  file: string,
  map: WorldMap,
  all: Agent[],
  { robots: count = all.length, anyGoal, isDriven }: AgentOptions,
  lineOf: (agent: number) => number | undefined,
): ImportedScenario {
  if (count > all.length) throw new InputError(`--robots: ${file} has only ${all.length} agents`);
  const agents = all.slice(0, count);
  const goals = new Map(
    agents.flatMap(({ goal, goals = [] }) => (goal ? [goal] : goals)).map((goal) => [String(goal), goal]),
  );
  const mission = anyGoal
    ? { robots: agents.map(({ goal: _, goals: __, ...agent }) => agent), goals: [...goals.values()] }
    : { robots: sharingGoals(agents, file), objective: "total" };
  const data = { map: {}, defaults: isDriven ? DRIVABLE : IDEAL, ...mission };
  return { map, source: { file, data, lineOf: ([key, at]) => (key === "robots" ? lineOf(at as number) : undefined) } };
}
