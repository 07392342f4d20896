import { randomUUID } from "node:crypto";
import * as z from "zod";
import { InputError } from "../../base/errors.ts";
import { show as quote } from "../../base/input/source.ts";
import { onlyKeys, validate } from "../../base/input/validate.ts";
import type { Address } from "../../base/listen.ts";
import type { Simulation } from "../../simulation/simulator/simulate.ts";
import { type Route, routesOf } from "../../station/api/routes.ts";
import { type ApiServer, serveApi } from "../../station/api/server.ts";
import { type FeedListener, LiveFeed } from "../views/live-feed.ts";
import { feedRoutes, previewRoute } from "./routes.ts";

export function simulationFeed(
  { service, world, controllers, options }: Simulation,
  listener?: FeedListener,
): LiveFeed {
  const bodies = new Map(world.bodies.map((body) => [body.robot.id, body]));
  return new LiveFeed({ kind: "simulation" }, service, listener, (id) => ({
    frozen: bodies.get(id)?.heldByHand || bodies.get(id)?.frozen,
    cut: bodies.has(id) && controllers.linkOf(id).isCut,
    // The sandbox does not model memory.
    ...(options.mode !== "espruino" && { memory: null }),
  }));
}

const meddling = onlyKeys({ id: z.string(), frozen: z.boolean().optional(), cut: z.boolean().optional() });

/** A station's dashboard and API, and a way to meddle with the robots. */
export function serveSimulation(
  { service, world, controllers }: Simulation,
  feed: LiveFeed,
  address: Address,
): Promise<ApiServer> {
  const meddle: Route = (data) => {
    const { id, frozen, cut } = validate(meddling, { file: "request", data });
    const body = world.bodies.find(({ robot }) => robot.id === id);
    if (!body) throw new InputError(`there is no robot ${quote(id)}`);
    if (frozen !== undefined) Object.assign(body, { heldByHand: frozen, frozen: false });
    if (cut !== undefined) controllers.linkOf(id).set(cut);
    return {};
  };
  const routes = new Map([
    ...routesOf(service),
    ...feedRoutes(feed),
    previewRoute(service),
    ["POST /page/meddle", meddle],
  ]);
  return serveApi(routes, address, randomUUID());
}
