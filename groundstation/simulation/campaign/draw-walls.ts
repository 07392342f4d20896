// The narrow places of the campaign's floors. Each runs across a floor from the bottom to the top, and starts at `left`.
import type { Point } from "../../base/geometry/point.ts";
import type { Random } from "../../base/random.ts";
import type { DrawnRobot } from "./fleet-type.ts";

export interface Passage {
  obstacles: Point[][];
  /** From left to right. */
  length: number;
}

/** Metres by which a door is wider than the widest robot with its margins. */
const [TIGHTEST, LOOSEST] = [0.002, 0.02];

export const box = (left: number, bottom: number, right: number, top: number): Point[] => [
  [left, bottom],
  [right, bottom],
  [right, top],
  [left, top],
];

const widthOf = (robots: DrawnRobot[]): number => 2 * Math.max(...robots.map(({ radius, margin }) => radius + margin));

/** A wall with one or two doors. */
export function drawDoors(left: number, height: number, robots: DrawnRobot[], random: Random): Passage {
  const width = widthOf(robots);
  const length = width * random.between(0.2, 1.5);
  const doors = random.next() < 0.5 ? 1 : 2;
  const edges = Array.from({ length: doors }, (_, door) => {
    const opening = width + random.between(TIGHTEST, LOOSEST);
    const bottom = (door * height) / doors + random.between(0.1, 0.9) * (height / doors - opening);
    return [bottom, bottom + opening];
  });
  const ends = [0, ...edges.flat(), height];
  const obstacles = Array.from({ length: doors + 1 }, (_, at) =>
    box(left, ends[2 * at], left + length, ends[2 * at + 1]),
  );
  return { obstacles, length };
}

/** A corridor that is too narrow for passing, with hairpins or with bends of 60 to 120 degrees. */
export function drawWinding(left: number, height: number, robots: DrawnRobot[], random: Random): Passage {
  const width = widthOf(robots) * random.between(1.1, 1.6);
  const bends = 2 + Math.floor(3 * random.next());
  return (random.next() < 0.5 ? drawHairpins : drawZigzag)(left, height, width, bends, random);
}

/** Walls that leave a gap above and below in turn. */
function drawHairpins(left: number, height: number, width: number, bends: number, random: Random): Passage {
  const wall = width * random.between(0.15, 0.6);
  const swing = Math.min(height, width * random.between(2.5, 4));
  const [low, high] = [(height - swing) / 2, (height + swing) / 2];
  const length = bends * (wall + width) - width;
  const baffles = Array.from({ length: bends }, (_, bend) => {
    const x = left + bend * (wall + width);
    return bend % 2 === 0 ? box(x, low, x + wall, high - width) : box(x, low + width, x + wall, high);
  });
  const sides = low > 0 ? [box(left, 0, left + length, low), box(left, high, left + length, height)] : [];
  return { obstacles: [...baffles, ...sides], length };
}

function drawZigzag(left: number, height: number, width: number, bends: number, random: Random): Passage {
  const slope = random.between(Math.PI / 6, Math.PI / 3);
  const half = width / 2 / Math.cos(slope);
  const swing = Math.min(0.9 * height - 2 * half, width * random.between(1, 2.5));
  const step = swing / Math.tan(slope);
  const length = (bends + 1) * step;
  const side = (shift: number, y: number): Point[] => [
    ...Array.from(
      { length: bends + 2 },
      (_, at): Point => [left + at * step, height / 2 + ((at % 2) - 0.5) * swing + shift],
    ),
    [left + length, y],
    [left, y],
  ];
  return { obstacles: [side(-half, 0), side(half, height)], length };
}
