// Scenes and frames in Foxglove's standard schemas.
import type { Point } from "../../base/geometry/point.ts";
import { traceRoute } from "../../model/scenario/segments.ts";
import { rgbOf } from "../views/colours.ts";
import type { Frame, RobotFrame, Scene } from "../views/picture.ts";

const WORLD = "map";
const WALL = { r: 0.45, g: 0.5, b: 0.58, a: 1 };
const WHITE = { r: 1, g: 1, b: 1, a: 1 };
const ORIGIN = { x: 0, y: 0, z: 0 };
/** Foxglove's `LineType`, and its `SceneEntityDeletionType` for all entities. */
const [STRIP, LOOP, ALL] = [0, 1, 1];

/** A map with more is drawn as its boundary alone. Each takes 300 bytes or more, and a message must fit one string. */
const MOST_OBSTACLES = 100_000;

const stampOf = (time: number): object => ({ sec: Math.floor(time), nsec: Math.floor((time % 1) * 1e9) });
const frameOf = (id: string): string => `robot/${id}`;
const yawOf = (heading: number): object => ({ x: 0, y: 0, z: Math.sin(heading / 2), w: Math.cos(heading / 2) });
const poseAt = (x = 0, y = 0, z = 0, heading = 0): object => ({ position: { x, y, z }, orientation: yawOf(heading) });

function colourOf(id: string, a: number): object {
  const [r, g, b] = rgbOf(id);
  return { r, g, b, a };
}

const line = (type: number, points: readonly Point[], color: object): object => ({
  ...{ type, pose: poseAt(), thickness: 2, scale_invariant: true, color, colors: [], indices: [] },
  points: points.map(([x, y]) => ({ x, y, z: 0 })),
});

const cylinder = (pose: object, radius: number, height: number, color: object): object => ({
  ...{ pose, color, bottom_scale: 1, top_scale: 1 },
  size: { x: 2 * radius, y: 2 * radius, z: height },
});

const entity = (id: string, frame: string, time: number, primitives: object): object => ({
  ...{ timestamp: stampOf(time), frame_id: frame, id, lifetime: stampOf(0), frame_locked: true, metadata: [] },
  ...{ arrows: [], cubes: [], spheres: [], cylinders: [], lines: [], triangles: [], texts: [], models: [] },
  ...primitives,
});

/** A `foxglove.SceneUpdate` with everything, so that a player that seeks needs only the newest. Bodies follow their frames. */
export function sceneUpdate({ boundary, obstacles, goals, parts }: Scene, robots: RobotFrame[], time: number): object {
  const size = parts[0]?.radius ?? 0.05;
  const bodies = robots.map(({ id, radius }) => {
    const shaft = {
      shaft_length: radius / 2,
      shaft_diameter: radius / 6,
      head_length: radius / 2,
      head_diameter: radius / 2,
    };
    return entity(frameOf(id), frameOf(id), time, {
      cylinders: [cylinder(poseAt(0, 0, radius / 2), radius, radius, colourOf(id, 1))],
      arrows: [{ pose: poseAt(0, 0, radius), ...shaft, color: WHITE }],
      texts: [
        {
          pose: poseAt(0, 0, 2 * radius),
          billboard: true,
          font_size: 12,
          scale_invariant: true,
          color: WHITE,
          text: id,
        },
      ],
    });
  });
  const routes = parts.filter(({ route }) => route.length > 0);
  const walls = obstacles.length > MOST_OBSTACLES ? [boundary] : [boundary, ...obstacles];
  return {
    deletions: [{ timestamp: stampOf(time), type: ALL, id: "" }],
    entities: [
      entity("walls", WORLD, time, { lines: walls.map((ring) => line(LOOP, ring, WALL)) }),
      entity("routes", WORLD, time, {
        lines: routes.map(({ id, route }) => line(STRIP, traceRoute(route), colourOf(id, 0.6))),
      }),
      entity("goals", WORLD, time, { cylinders: goals.map(([x, y]) => cylinder(poseAt(x, y), size, size / 20, WALL)) }),
      ...bodies,
    ],
  };
}

/** A `foxglove.FrameTransforms`. */
export const transforms = ({ time, robots }: Frame): object => ({
  transforms: robots.flatMap(({ id, position }) =>
    position
      ? {
          ...{ timestamp: stampOf(time), parent_frame_id: WORLD, child_frame_id: frameOf(id) },
          translation: { ...ORIGIN, x: position.x, y: position.y },
          rotation: yawOf(position.heading),
        }
      : [],
  ),
});

/** A `foxglove.PosesInFrame`. */
export const poses = ({ time, robots }: Frame): object => ({
  timestamp: stampOf(time),
  frame_id: WORLD,
  poses: robots.flatMap(({ position }) => (position ? poseAt(position.x, position.y, 0, position.heading) : [])),
});
