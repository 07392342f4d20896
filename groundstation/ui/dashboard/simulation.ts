import { randomUUID } from "node:crypto";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { show as quote } from "../../base/input/source.ts";
import { onlyKeys, validate } from "../../base/input/validate.ts";
import type { Address } from "../../base/listen.ts";
import type { Simulation } from "../../simulation/simulator/simulate.ts";
import { type Route, routesOf } from "../../station/api/routes.ts";
import { type ApiServer, serveApi } from "../../station/api/server.ts";
import { type Listener, LiveShow } from "../views/live-show.ts";
import { previewRoute, showRoutes } from "./routes.ts";

export function showSimulation({ desk, world, crew, options }: Simulation, listener?: Listener): LiveShow {
  const bodies = new Map(world.bodies.map((body) => [body.robot.id, body]));
  return new LiveShow({ kind: "simulation" }, desk, listener, (id) => ({
    frozen: bodies.get(id)?.heldByHand || bodies.get(id)?.frozen,
    cut: bodies.has(id) && crew.linkOf(id).isCut,
    // The sandbox does not model memory.
    ...(options.mode !== "espruino" && { memory: null }),
  }));
}

const meddling = onlyKeys({ id: z.string(), frozen: z.boolean().optional(), cut: z.boolean().optional() });

/** A station's dashboard and API, and a way to meddle with the robots. */
export function serveSimulation(
  { desk, world, crew }: Simulation,
  show: LiveShow,
  address: Address,
): Promise<ApiServer> {
  const meddle: Route = (data) => {
    const { id, frozen, cut } = validate(meddling, { file: "request", data });
    const body = world.bodies.find(({ robot }) => robot.id === id);
    if (!body) throw new InputError(`there is no robot ${quote(id)}`);
    if (frozen !== undefined) Object.assign(body, { heldByHand: frozen, frozen: false });
    if (cut !== undefined) crew.linkOf(id).set(cut);
    return {};
  };
  const routes = new Map([...routesOf(desk), ...showRoutes(show), previewRoute(desk), ["POST /page/meddle", meddle]]);
  return serveApi(routes, address, randomUUID());
}
