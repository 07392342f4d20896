// Renders markers on a floor as a camera sees them. It shares no geometry with the tracker.
import { encode } from "fast-png";
import type { Pose } from "../../groundstation/base/geometry/point.ts";
import { Random } from "../../groundstation/base/random.ts";
import { FAMILIES, type Family } from "../../groundstation/robots/fleet/camera.ts";
import type { Frame } from "../../groundstation/tracking/detection/frame.ts";
import { loadOpenCv } from "../../groundstation/tracking/frames/open-cv-node.ts";
import { cellsOf } from "../../groundstation/tracking/sheets/cells.ts";

interface Optics {
  from: number[];
  at: number[];
  spin?: number;
  /** Pixels. */
  focal: number;
  centre?: number[];
  width?: number;
  height?: number;
  /** As in OpenCV. */
  k1?: number;
  k2?: number;
}

/** It has a white border of one cell. */
interface Marker extends Pose {
  id: number;
  z?: number;
  side?: number;
  /** Its motion while the shutter is open: along x and y, and its turn. */
  blur?: number[];
}

interface Rendering {
  family?: Family;
  /** The brightness, about 1, at a share of the width and the height. */
  light?(u: number, v: number): number;
  noise?: number;
  seed?: number;
}

type Lens = ReturnType<typeof lens>;
type Anchors = Record<number, number[]>;

export const cv = await loadOpenCv();

const dot = (a: number[], b: number[]) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a: number[], b: number[]) => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];
const unit = (a: number[]) => a.map((value) => value / Math.hypot(...a));

/** A lens at `from` that looks at the floor's point `at`, turned by `spin` about its axis. */
export function lens({
  from,
  at,
  spin = 0,
  focal,
  k1 = 0,
  k2 = 0,
  centre = [0, 0],
  width = 1280,
  height = 720,
}: Optics) {
  const ahead = unit([at[0] - from[0], at[1] - from[1], -from[2]]);
  const level = unit(cross(ahead, [0, 1, 0]));
  const below = cross(ahead, level);
  const right = level.map((value, axis) => Math.cos(spin) * value + Math.sin(spin) * below[axis]);
  const down = cross(ahead, right);
  const [cx, cy] = [(width - 1) / 2 + centre[0], (height - 1) / 2 + centre[1]];
  const stretch = (r2: number) => 1 + k1 * r2 + k2 * r2 * r2;
  return {
    from,
    width,
    height,
    project(x: number, y: number, z: number) {
      const way = [x - from[0], y - from[1], z - from[2]];
      const [u, v] = [dot(way, right) / dot(way, ahead), dot(way, down) / dot(way, ahead)];
      return [cx + focal * u * stretch(u * u + v * v), cy + focal * v * stretch(u * u + v * v)];
    },
    meet(column: number, row: number, z: number) {
      const [u, v] = [(column - cx) / focal, (row - cy) / focal];
      let scale = 1;
      for (let turn = 0; turn < 12; turn++) scale = 1 / stretch((u * u + v * v) * scale * scale);
      const ray = (axis: number) => scale * (u * right[axis] + v * down[axis]) + ahead[axis];
      const reach = (z - from[2]) / ray(2);
      return [from[0] + reach * ray(0), from[1] + reach * ray(1)];
    },
  };
}

const patterns = new Map();
function patternOf(family: Family, id: number): boolean[][] {
  const key = `${family} ${id}`;
  if (!patterns.has(key)) patterns.set(key, cellsOf(cv, family, id));
  return patterns.get(key);
}

export function render(
  camera: Lens,
  markers: Marker[],
  { family = "aruco-4x4", light = () => 1, noise = 2.5, seed = 1 }: Rendering = {},
): Frame {
  const { width, height } = camera;
  const shades = new Float32Array(width * height).fill(125);
  const cells = FAMILIES[family].cells + 2;
  for (const { id, x, y, heading, z = 0, side = 0.1, blur = [0, 0, 0] } of markers) {
    const pattern = patternOf(family, id);
    const reach = side * (0.71 + 1.42 / cells) + Math.hypot(blur[0], blur[1]);
    const box = [-1, 1].flatMap((dx) => [-1, 1].map((dy) => camera.project(x + dx * reach, y + dy * reach, z)));
    const [[left, right], [top, bottom]] = [width, height].map((most, axis) => [
      Math.max(0, Math.floor(Math.min(...box.map((pixel) => pixel[axis])))),
      Math.min(most - 1, Math.ceil(Math.max(...box.map((pixel) => pixel[axis])))),
    ]);
    // Samples spread over a pixel and a half, as a lens is never quite sharp, and over the shutter's time.
    const samples = Array.from({ length: 21 }, (_, at) => {
      const [across, down, when] = [
        at / 21 + 1 / 42,
        (((at * 13) % 21) + 0.5) / 21,
        (((at * 8 + 4) % 21) + 0.5) / 21,
      ].map((share) => share - 0.5);
      const turned = heading + when * blur[2];
      return [1.5 * across, 1.5 * down, x + when * blur[0], y + when * blur[1], Math.cos(turned), Math.sin(turned)];
    });
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const here = camera.meet(column, row, z);
        if (Math.hypot(here[0] - x, here[1] - y) > reach) continue;
        const [next, under] = [camera.meet(column + 1, row, z), camera.meet(column, row + 1, z)];
        let sum = 0;
        for (const [across, down, atX, atY, cos, sin] of samples) {
          const dx = here[0] + across * (next[0] - here[0]) + down * (under[0] - here[0]) - atX;
          const dy = here[1] + across * (next[1] - here[1]) + down * (under[1] - here[1]) - atY;
          const cellRow = Math.floor(cells * (0.5 - (dx * cos + dy * sin) / side));
          const cellColumn = Math.floor(cells * (0.5 - (dy * cos - dx * sin) / side));
          const isPaper = Math.min(cellRow, cellColumn) >= -1 && Math.max(cellRow, cellColumn) <= cells;
          sum += !isPaper ? shades[row * width + column] : pattern[cellRow]?.[cellColumn] ? 25 : 225;
        }
        shades[row * width + column] = sum / samples.length;
      }
    }
  }
  const random = new Random(seed);
  const grain = Float32Array.from({ length: 8191 }, () => random.normal(noise));
  const grey = new Uint8ClampedArray(width * height);
  for (let row = 0, at = 0; row < height; row++) {
    let speck = Math.floor(random.next() * grain.length);
    for (let column = 0; column < width; column++, at++)
      grey[at] = shades[at] * light(column / width, row / height) + grain[speck++ % grain.length];
  }
  return { width, height, grey: new Uint8Array(grey.buffer) };
}

export const EIGHT: Anchors = {
  40: [0.1, 0.1],
  41: [1.5, 0.1],
  42: [2.9, 0.1],
  43: [2.9, 1],
  44: [2.9, 1.9],
  45: [1.5, 1.9],
  46: [0.1, 1.9],
  47: [0.1, 1],
};
export const FOUR: Anchors = { 40: [0.1, 0.1], 42: [2.9, 0.1], 44: [2.9, 1.9], 46: [0.1, 1.9] };

/** The anchors of a fleet file as markers to render, each turned its own way. */
export const laid = (anchors: Anchors, side = 0.12): Marker[] =>
  Object.entries(anchors).map(([id, [x, y]]) => ({ id: Number(id), x, y, heading: 1.7 * Number(id), side }));

/** A seeded view of a floor of 3 by 2 m: slanted, perhaps upside down, distorted, unevenly lit, with robots in motion. */
export function drawScene(
  seed: number,
  { anchors = EIGHT, count = 12, family = "aruco-4x4" as Family, slant = 0.6, smear = 0.012 } = {},
) {
  const random = new Random(seed);
  const height = random.between(1.9, 2.8);
  const [lean, way] = [height * Math.tan(random.between(0, slant)), random.between(-Math.PI, Math.PI)];
  const optics = {
    from: [1.5 + lean * Math.cos(way), 1 + lean * Math.sin(way), height],
    at: [1.5 + random.between(-0.1, 0.1), 1 + random.between(-0.1, 0.1)],
    spin: (random.next() < 0.5 ? Math.PI : 0) + random.between(-0.1, 0.1),
    k1: random.between(-0.15, 0.05),
    k2: random.between(0, 0.015),
    centre: [random.normal(6), random.normal(6)],
  };
  const fits = (camera: Lens) =>
    Object.values(EIGHT).every((at) =>
      camera.project(at[0], at[1], 0).every((value, axis) => value > 50 && value < [1230, 670][axis]),
    );
  let focal = 1400;
  while (!fits(lens({ ...optics, focal }))) focal *= 0.97;
  const robots: Marker[] = [];
  while (robots.length < count) {
    const [x, y] = [random.between(0.35, 2.65), random.between(0.35, 1.65)];
    if (robots.some((other) => Math.hypot(other.x - x, other.y - y) < 0.27)) continue;
    const [heading, moved] = [random.between(-Math.PI, Math.PI), random.between(0, smear)];
    const blur = [moved * Math.cos(heading), moved * Math.sin(heading), random.between(-4, 4) * smear];
    robots.push({ id: robots.length + 1, x, y, heading, z: 0.08, side: family === "aruco-4x4" ? 0.11 : 0.14, blur });
  }
  const [dim, glow] = [random.between(0.35, 0.9), [random.next(), random.next()]];
  const light = (u: number, v: number) => dim + (1.1 - dim) / (1 + 6 * ((u - glow[0]) ** 2 + (v - glow[1]) ** 2));
  const fleet = {
    map: { size: [3, 2] },
    camera: { markers: family, height: Number(height.toFixed(2)), anchors },
    defaults: { radius: 0.1, markerHeight: 0.08 },
    robots: robots.map(({ id }) => ({ id: `r${id}`, marker: id })),
  };
  return {
    optics: { ...optics, focal },
    camera: lens({ ...optics, focal }),
    robots,
    markers: [...laid(anchors, family === "aruco-4x4" ? 0.12 : 0.15), ...robots],
    options: { family, light, seed },
    fleet,
  };
}

/** The worst of a reading's poses, in metres and degrees, against the markers that were rendered. */
export function worstOf(poses: (Pose & { id: string })[], robots: Marker[]) {
  const errors = poses.map(({ id, x, y, heading }) => {
    const truth = robots.find((robot) => `r${robot.id}` === id) as Marker;
    const turn = Math.atan2(Math.sin(heading - truth.heading), Math.cos(heading - truth.heading));
    return [Math.hypot(x - truth.x, y - truth.y), Math.abs((180 * turn) / Math.PI)];
  });
  return {
    metres: Math.max(0, ...errors.map(([metres]) => metres)),
    degrees: Math.max(0, ...errors.map(([, degrees]) => degrees)),
  };
}

/** The same in metres, for the robots of a station's status. */
export const worstInStatus = (listed: { id: string; position: Pose }[], robots: Marker[]) =>
  worstOf(
    listed.map(({ id, position }) => ({ id, ...position })),
    robots,
  ).metres;

export const pngOf = ({ width, height, grey }: Frame) => encode({ width, height, data: grey, channels: 1 });

/** A video that ffmpeg plays, and Chromium takes for a camera. */
export function y4mOf(frames: Frame[], rate = 15) {
  const { width, height } = frames[0];
  const colour = Buffer.alloc((width * height) / 2, 128);
  const head = Buffer.from(`YUV4MPEG2 W${width} H${height} F${rate}:1 Ip A1:1 C420jpeg\n`);
  return Buffer.concat([head, ...frames.flatMap(({ grey }) => [Buffer.from("FRAME\n"), grey, colour])]);
}
