// One mission of the campaign, from its seed.
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { Random } from "../../base/random.ts";
import { FreeSpace } from "../../model/maps/free-space.ts";
import { parseScenario } from "../../model/scenario/load.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { ONE_OFF_FAULTS } from "../simulator/fault-kinds.ts";
import type { Faults } from "../simulator/faults.ts";
import { drawFormation } from "./draw-formation.ts";
import { drawSwaps, withOwnGoals } from "./draw-own.ts";
import { drawPaths } from "./draw-paths.ts";

const [FEWEST, MOST] = [4, 30];
const [MOST_LOSS, MOST_DELAY] = [0.5, 2];
/** The chance that a mission has each kind of one-off fault. */
const LIKELY = 0.15;

export type Kind = "goals" | "own" | "paths" | "formation";
const TURNS: Kind[] = ["paths", "goals", "formation", "own", "goals"];

/** The same seed and kind always give the same mission. Without a kind, two in five have interchangeable goals, and one each of the others. */
export function drawMission(
  seed: number,
  kind: Kind = TURNS[seed % TURNS.length],
): { scenario: Scenario; faults: Faults } {
  const random = new Random(seed);
  // As many missions of 4 to 8 robots as of 15 to 30.
  const count = Math.floor(FEWEST * ((MOST + 1) / FEWEST) ** random.next());
  const robot = (index: number): object => drawRobot(index, random);
  const scenario = {
    goals: () => parseScenario(drawRoom(count, random)),
    own: () => (random.next() < 0.25 ? drawSwaps(count, robot, random) : withOwnGoals(drawRoom(count, random), random)),
    formation: () => drawFormation(count, robot, random),
    paths: () => drawPaths(count, robot, random),
  }[kind]();
  return { scenario, faults: drawFaults(scenario.robots.length, random) };
}

function drawRobot(index: number, random: Random): object {
  const maxSpeed = random.between(0.12, 0.25);
  const drive = random.next() < 0.25 ? "holonomic" : "differential";
  const size = { radius: random.between(0.05, 0.07), margin: Math.max(0.02, maxSpeed / 10) };
  return {
    id: `r${index + 1}`,
    heading: random.between(-3, 3),
    maxSpeed,
    maxAccel: random.between(0.3, 0.6),
    drive,
    ...size,
  };
}

/** A room with up to four boxes. Half of the fleets cross it from one side to the other. */
function drawRoom(count: number, random: Random): { map: object; robots: object[]; goals: Point[] } {
  const side = Math.sqrt(count) * random.between(0.55, 0.8) + 0.5;
  const boxes = [0, 1, 2, 3].filter(() => random.next() < 0.6);
  const obstacles = boxes.map((quarter): Point[] => {
    const [x, y] = [quarter % 2, quarter >> 1].map((half) => ((half + random.between(0.3, 0.5)) * side) / 2);
    const [right, top] = [x, y].map((from) => from + random.between(0.04, 0.12) * side);
    return [
      [x, y],
      [right, y],
      [right, top],
      [x, top],
    ];
  });
  const space = new FreeSpace({
    kind: "polygons",
    boundary: [
      [0, 0],
      [side, 0],
      [side, side],
      [0, side],
    ],
    obstacles,
  });
  const scatter = (wanted: number, from: number, to: number): Point[] => {
    const points: Point[] = [];
    for (let tries = 0; points.length < wanted && tries < 100_000; tries++) {
      const point: Point = [random.between(from, to) * side, random.between(0, side)];
      const isFree = space.contains(...point) && space.clearance(...point, 0.1) >= 0.1;
      if (isFree && points.every((other) => distance(point, other) >= 0.2)) points.push(point);
    }
    return points;
  };
  const reach = random.next() < 0.5 ? 0.45 : 1;
  const spares = random.next() < 0.4 ? Math.ceil(count / 8) : 0;
  const robots = scatter(count, 0, reach).map((start, index) => ({ ...drawRobot(index, random), start }));
  return { map: { size: [side, side], obstacles }, robots, goals: scatter(count - spares, 1 - reach, 1) };
}

function drawFaults(count: number, random: Random): Faults {
  // One in ten has the very worst.
  const upTo = (most: number): number => Math.min(most, random.between(0, most / 0.9));
  const share = (): number => (random.next() < LIKELY ? Math.ceil(random.between(0, count / 5)) / count : 0);
  const faults: Faults = { loss: upTo(MOST_LOSS), delay: upTo(MOST_DELAY), repeat: upTo(0.2), stall: 2 * share() };
  for (const kind of ONE_OFF_FAULTS.ofRobots) faults[kind] = share();
  for (const kind of ONE_OFF_FAULTS.ofAll) faults[kind] = random.next() < LIKELY ? 1 : 0;
  return faults;
}
