import * as z from "zod";
import { InputError, MissionError } from "../../base/errors.ts";
import { onlyKeys, validate } from "../../base/input/validate.ts";
import { proposeMarkers } from "../../robots/fleet/camera.ts";
import { cameraKeys, markerKey, mountKeys } from "../../robots/fleet/camera-keys.ts";
import { type RobotChanges, saveChanges } from "../../robots/fleet/edit.ts";
import type { Fleet } from "../../robots/fleet/fleet.ts";
import type { Route } from "../../station/api/routes.ts";
import type { FleetService } from "../../station/missions/fleet-service.ts";
import type { CameraFile } from "../views/camera-file.ts";

const changesSchema = onlyKeys({
  camera: cameraKeys,
  robots: z
    .array(onlyKeys({ id: z.string(), marker: markerKey.nullable(), markerHeight: mountKeys.markerHeight }))
    .max(1000),
});

/** The camera's part of the fleet file. */
export function cameraRoutes(service: FleetService, fleet: () => Fleet): [string, Route][] {
  const heightOf = (id: string): number | undefined => fleet().robots.find((robot) => robot.id === id)?.markerHeight;
  const read = (): CameraFile => {
    const { camera, file, robots } = fleet();
    // Those of the file come first, so that they are offered the markers that were printed for them.
    const ids = [...new Set([...robots, ...service.view().robots].map(({ id }) => id))];
    const proposed = proposeMarkers(camera, ids);
    return {
      file: file ?? null,
      setup: camera,
      robots: [...proposed.robots].map(([id, marker]) => [id, marker, heightOf(id) ?? null]),
      anchors: proposed.anchors,
    };
  };
  const save: Route = (data) => {
    const { camera, robots } = validate(changesSchema, { file: "request", data });
    const { file, robots: listed } = fleet();
    if (file === undefined)
      throw new InputError("the station has no fleet file to save this in; write fleet.yaml, and start it again");
    if (service.recovery.isUnderWay) throw new MissionError("a mission is under way; wait for it, or cancel it");
    const changes = robots.flatMap(({ id, marker, markerHeight }): [string, RobotChanges][] => {
      if (marker === null) return listed.some((robot) => robot.id === id) ? [[id, { marker }]] : [];
      // A height that has not changed may come from the defaults, and is left to them.
      const isSame = markerHeight === heightOf(id);
      return [[id, { marker, ...(!isSame && { markerHeight }) }]];
    });
    saveChanges(file, { camera, robots: new Map(changes) });
    return read();
  };
  return [
    ["GET /page/camera", read],
    ["POST /page/camera", save],
  ];
}
