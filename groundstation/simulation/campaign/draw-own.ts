// The campaign's missions in which robots have goals of their own.
import type { Point } from "../../base/geometry/point.ts";
import type { Random } from "../../base/random.ts";
import { parseScenario } from "../../model/scenario/load.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { box } from "./draw-walls.ts";
import { drawRobot, type FleetType } from "./fleet-type.ts";

/** Metres, before scaling: a corridor's width, which lets any one of the campaign's robots through, and the wall between two. */
const [LANE, WALL] = [0.23, 0.05];

/** The same room and robots, most with one of its goals as their own. The others have a choice, take what is left, or stay. */
export function withOwnGoals(room: { robots: object[]; goals: Point[] }, random: Random): Scenario {
  const { goals } = room;
  const robots = room.robots.map((robot, index) => {
    const chance = random.next();
    if (index >= goals.length) return chance < 0.5 ? { ...robot, parked: true } : robot;
    if (chance < 0.8 || index === 0) return { ...robot, goal: goals[index] };
    return chance < 0.9 ? { ...robot, goals: [goals[index], goals[(index + 1) % goals.length]] } : robot;
  });
  return parseScenario({ ...room, robots, objective: random.next() < 0.5 ? "makespan" : "total" });
}

/** Pairs that swap places, side by side: head on in the open, or each in a corridor with one alcove. */
export function drawSwaps(count: number, type: FleetType, random: Random): Scenario {
  const isWalled = random.next() < 0.6;
  const length = random.between(1.5, 3) * type.scale;
  const [lane, end] = [LANE * type.scale, 0.15 * type.scale];
  const pitch = 2 * lane + WALL * type.scale;
  const pairs = Array.from({ length: count >> 1 }, (_, pair) => pair * pitch);
  const obstacles = pairs.flatMap((y) => {
    const alcove = random.between(0.35, 0.55) * length;
    return [
      box(0, y + lane, alcove, y + pitch),
      box(alcove + lane, y + lane, length, y + pitch),
      box(0, y + 2 * lane, length, y + pitch),
    ];
  });
  const robots = pairs.flatMap((y, pair) => {
    const ends = [end, length - end].map((x) => [x, y + (isWalled ? lane / 2 : lane)]);
    return [0, 1].map((side) => ({
      ...drawRobot(2 * pair + side, type, random),
      start: ends[side],
      goal: ends[1 - side],
    }));
  });
  return parseScenario({ map: { size: [length, pairs.length * pitch], obstacles: isWalled ? obstacles : [] }, robots });
}
