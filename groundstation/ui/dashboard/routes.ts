// The routes under /page/ belong to the page that comes with them, and may change with it.

import { valueAt } from "../../base/input/source.ts";
import { arrivalTimes, shortfall, warningOf } from "../../model/plan/summary.ts";
import type { Route } from "../../station/api/routes.ts";
import type { FleetService } from "../../station/missions/fleet-service.ts";
import { requestFromJson } from "../../station/missions/request.ts";
import type { Feed, Preview } from "../views/picture.ts";
import { sceneOf } from "../views/scene.ts";

export function feedRoutes(feed: Feed): [string, Route][] {
  const timeOf = (query: unknown): number => {
    const [first = 0, last = 0] = feed.about.span ?? [];
    return Math.max(first, Math.min(last, Number(valueAt(query, ["time"])) || 0));
  };
  return [
    ["GET /page/frame", (query) => ({ about: feed.about, frame: feed.frame(timeOf(query)) })],
    ["GET /page/scene", (query) => feed.scene(timeOf(query))],
    ["GET /page/timeline", (query) => feed.timeline(timeOf(query))],
    ["GET /page/chart", (query) => ({ chart: feed.chart(String(valueAt(query, ["id"])), timeOf(query)) })],
  ];
}

export function previewRoute(service: FleetService): [string, Route] {
  const preview = async (body: unknown, gone: AbortSignal): Promise<Preview> => {
    const checked = await service.preview(requestFromJson(body), gone);
    const { scenario, plan } = checked;
    return {
      scene: sceneOf("preview", checked, 0, null),
      rounds: plan.rounds.length,
      makespan: Math.max(...arrivalTimes(plan)),
      warning: shortfall(scenario, plan) ?? warningOf(checked) ?? null,
    };
  };
  return ["POST /page/preview", preview];
}
