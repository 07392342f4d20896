// The HTTP API. docs/reference/http-api.md lists it.
import * as z from "zod";
import { Pulse } from "../../../planner-core/messages.ts";
import { onlyKeys, validate } from "../../base/input/validate.ts";
import { angle, coordinate } from "../../model/maps/limits.ts";
import { MOST_BYTES } from "../../robots/build/bundle.ts";
import type { FleetService } from "../missions/fleet-service.ts";
import { requestFromJson } from "../missions/request.ts";

/** Takes a request's parsed body or its query, and gives the answer's. `gone` tells that the caller has hung up. */
export type Route = (body: unknown, gone: AbortSignal) => object | Promise<object>;

const id = z.string();
const duty = z.number().min(-1).max(1);

/** By method and path. */
export function routesOf(service: FleetService): Map<string, Route> {
  const { station, maintenance } = service;
  const ordering =
    (act: () => void): Route =>
    () => {
      act();
      return service.view();
    };
  const taking =
    <Shape extends z.ZodRawShape>(shape: Shape, act: (given: z.output<z.ZodObject<Shape>>) => unknown): Route =>
    async (data) =>
      (await act(validate(onlyKeys(shape), { file: "request", data }))) ?? {};
  const program = z
    .string()
    .max(MOST_BYTES)
    .regex(/^[ -~]+$/, "must be what giveway build writes");
  return new Map<string, Route>([
    ["GET /api/status", () => service.view()],
    ["POST /api/mission", (body, gone) => service.send(requestFromJson(body), gone)],
    ["POST /api/pause", ordering(() => service.halt("pause"))],
    ["POST /api/resume", ordering(() => station.resume())],
    ["POST /api/cancel", ordering(() => service.halt("cancel"))],
    ["POST /api/stop", ordering(() => service.halt("stop"))],
    ["POST /api/release", ordering(() => service.release())],
    ["POST /api/forget", taking({ id }, (given) => service.forget(given.id))],
    ["POST /api/doctor", taking({ id }, (given) => service.doctor(given.id))],
    [
      "POST /api/place",
      taking({ id, x: coordinate, y: coordinate, heading: angle }, (given) => maintenance.place(given.id, given)),
    ],
    [
      "POST /api/pulse",
      taking({ id, left: duty, right: duty, seconds: z.number().min(0).max(Pulse.MostSeconds) }, (given) =>
        maintenance.pulse(given.id, given.left, given.right, given.seconds),
      ),
    ],
    [
      "POST /api/body",
      taking({ id, body: z.looseObject({ version: z.literal(1) }) }, (given) =>
        maintenance.setBody(given.id, given.body),
      ),
    ],
    [
      "POST /api/program",
      taking({ id, program }, async (given) => ({ updated: await maintenance.update(given.id, given.program) })),
    ],
  ]);
}
