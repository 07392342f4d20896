// The fleet file's keys for the camera and the markers.
import * as z from "zod";
import { faultAt, type KeyPath, type Source } from "../../base/input/source.ts";
import { mustBe, onlyKeys } from "../../base/input/validate.ts";
import { point } from "../../model/maps/limits.ts";
import { fillSettings } from "../../model/scenario/robots.ts";
import { type CameraSetup, FAMILIES, type Family, HEIGHTS, MOST_ANCHORS, type WornMarker } from "./camera.ts";
import type { FleetRobot } from "./fleet.ts";

const USUAL = { family: "aruco-4x4", delay: 0.1 } as const;
/** A marker that is higher than this share of the lens's height is in the wrong unit. */
const HIGHEST = 0.6;

const offset = z.number().min(-1).max(1);

export const cameraKeys = onlyKeys({
  markers: z.enum(Object.keys(FAMILIES) as Family[]).optional(),
  height: z
    .number()
    .min(HEIGHTS.lens[0])
    .max(HEIGHTS.lens[1], `must be in metres, and at most ${HEIGHTS.lens[1]}`)
    .optional(),
  delay: z.number().min(0).max(2, "must be in seconds, and at most 2").optional(),
  anchors: z.record(z.string(), point, mustBe("markers with their places, such as { 40: [0.1, 0.1] }")).nullish(),
});

export const markerKey = z.int(mustBe("a marker's number, such as 3")).min(0);

/** A robot's keys that `defaults` may have too. */
export const mountKeys = {
  markerHeight: z.number().min(0).max(HEIGHTS.marker, `must be in metres, and at most ${HEIGHTS.marker}`).optional(),
  markerOffset: z.tuple([offset, offset], mustBe("metres [forward, left]")).optional(),
  markerTurn: z.number().min(-7, "must be in radians").max(7, "must be in radians").optional(),
};

export type CameraKeys = z.output<typeof cameraKeys>;
export type MarkerKeys = z.output<z.ZodObject<typeof mountKeys>> & { marker?: number };

/** `keys` are each robot's own over the defaults. */
export function readCamera(given: CameraKeys, robots: FleetRobot[], keys: MarkerKeys[], source: Source): CameraSetup {
  const { markers: family = USUAL.family, height, delay = USUAL.delay } = given;
  const owners = new Map<number, string>();
  const claim = (marker: number, owner: string, path: KeyPath): void => {
    const { ids } = FAMILIES[family];
    if (marker >= ids) throw faultAt(source, path, `${family} has only the markers 0 to ${ids - 1}`);
    if (owners.has(marker)) throw faultAt(source, path, `marker ${marker} is also ${owners.get(marker)}`);
    owners.set(marker, owner);
  };
  const anchors = Object.entries(given.anchors ?? {}).map(([key, at]) => {
    const path = ["camera", "anchors", key];
    if (!/^\d+$/.test(key)) throw faultAt(source, path, "an anchor is named by its marker's number, such as 40");
    claim(Number(key), "an anchor", path);
    return { marker: Number(key), at };
  });
  if (anchors.length > MOST_ANCHORS)
    throw faultAt(source, ["camera", "anchors"], `there may be ${MOST_ANCHORS} at most`);
  const worn = robots.flatMap(({ id, limits }, index): WornMarker[] => {
    const { marker, markerHeight = 0, markerOffset = [0, 0], markerTurn = 0 } = keys[index];
    if (marker === undefined) return [];
    claim(marker, `on robot ${id}`, ["robots", index, "marker"]);
    if (height !== undefined && markerHeight > HIGHEST * height) {
      const cause = `a lens ${height} m above the floor cannot track a marker that is ${markerHeight} m above it`;
      throw faultAt(source, ["robots", index, "markerHeight"], cause);
    }
    const { maxSpeed, maxTurnRate } = fillSettings(limits);
    return [{ robot: id, marker, height: markerHeight, offset: markerOffset, turn: markerTurn, maxSpeed, maxTurnRate }];
  });
  return { family, height, delay, anchors, worn };
}
