// The campaign's floors for missions with goals.
import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import type { Random } from "../../base/random.ts";
import { FreeSpace } from "../../model/maps/free-space.ts";
import { box, drawDoors, drawWinding } from "./draw-walls.ts";
import { drawRobot, type FleetType } from "./fleet-type.ts";

export interface Rooms {
  map: { size: Point; obstacles: Point[][] };
  robots: object[];
  goals: Point[];
}

/** Metres, before scaling: from a start or a goal to a wall, and half of that to the next. */
const ROOM = 0.1;
const MOST_TRIES = 100_000;

export const drawRooms = (count: number, type: FleetType, random: Random): Rooms =>
  (type.floor === "open" ? drawOneRoom : drawTwoRooms)(count, type, random);

/** A room with up to four boxes. Half of the fleets cross it from one side to the other. */
function drawOneRoom(count: number, type: FleetType, random: Random): Rooms {
  const side = (Math.sqrt(count) * random.between(0.55, 0.8) + 0.5) * type.scale;
  const boxes = [0, 1, 2, 3].filter(() => random.next() < 0.6);
  const obstacles = boxes.map((quarter) => {
    const [x, y] = [quarter % 2, quarter >> 1].map((half) => ((half + random.between(0.3, 0.5)) * side) / 2);
    const [right, top] = [x, y].map((from) => from + random.between(0.04, 0.12) * side);
    return box(x, y, right, top);
  });
  const map: Rooms["map"] = { size: [side, side], obstacles };
  const reach = random.next() < 0.5 ? 0.45 : 1;
  const spares = drawSpares(count, random);
  const starts = scatter(count, map, () => random.between(0, reach) * side, type, random);
  const robots = starts.map((start, index) => ({ ...drawRobot(index, type, random), start }));
  return { map, robots, goals: scatter(count - spares, map, () => random.between(1 - reach, 1) * side, type, random) };
}

/** Two rooms with doors or a winding corridor between them. In one mission of three, robots start and end in both. */
function drawTwoRooms(count: number, type: FleetType, random: Random): Rooms {
  const drawn = Array.from({ length: count }, (_, index) => drawRobot(index, type, random));
  const side = (Math.sqrt(count) * random.between(0.35, 0.45) + 0.45) * type.scale;
  const { obstacles, length } = (type.floor === "doors" ? drawDoors : drawWinding)(side, side, drawn, random);
  const map: Rooms["map"] = { size: [2 * side + length, side], obstacles };
  const strays = random.next() < 1 / 3 ? 0.35 : 0;
  // Not in front of the passage, where a robot that stays would shut it.
  const inRoom = (isRight: boolean) => (): number => {
    const x = random.between(0, side - 3 * ROOM * type.scale);
    return isRight === random.next() >= strays ? map.size[0] - x : x;
  };
  const robots = scatter(count, map, inRoom(false), type, random).map((start, index) => ({ ...drawn[index], start }));
  return { map, robots, goals: scatter(count - drawSpares(count, random), map, inRoom(true), type, random) };
}

const drawSpares = (count: number, random: Random): number => (random.next() < 0.4 ? Math.ceil(count / 8) : 0);

function scatter(wanted: number, map: Rooms["map"], drawX: () => number, type: FleetType, random: Random): Point[] {
  const space = new FreeSpace({ kind: "polygons", boundary: box(0, 0, ...map.size), obstacles: map.obstacles });
  const room = ROOM * type.scale;
  const points: Point[] = [];
  for (let tries = 0; points.length < wanted && tries < MOST_TRIES; tries++) {
    const point: Point = [drawX(), random.between(0, map.size[1])];
    const isFree = space.contains(...point) && space.clearance(...point, room) >= room;
    if (isFree && points.every((other) => distance(point, other) >= 2 * room)) points.push(point);
  }
  return points;
}
