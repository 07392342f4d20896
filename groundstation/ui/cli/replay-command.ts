import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";
import { InputError, warn } from "../../base/errors.ts";
import { readJson } from "../../base/input/read-json.ts";
import { isPlan, openPlan } from "../../model/plan-files/saved.ts";
import type { Route } from "../../station/api/routes.ts";
import type { Page } from "../../station/api/serve-page.ts";
import { serveApi } from "../../station/api/server.ts";
import { feedRoutes } from "../dashboard/routes.ts";
import { RecordingFeed } from "../recording/recording-feed.ts";
import type { Feed } from "../views/picture.ts";
import { PlanFeed } from "../views/plan-feed.ts";
import { interruption } from "./clean-up.ts";

export interface ReplayFlags {
  httpListen: string;
  httpPort: number;
}

interface Replay {
  routes: [string, Route][];
  seconds: number;
  page: Page;
}

const MCAP_MAGIC = "\x89MCAP";

export async function runReplay(file: string, flags: ReplayFlags): Promise<void> {
  const { routes, seconds, page } = await openReplay(file);
  const server = await serveApi(new Map(routes), { host: flags.httpListen, port: flags.httpPort }, randomUUID(), page);
  console.log(`Replaying ${seconds.toFixed(1)} s of ${file} until Ctrl-C\nDashboard: ${server.pageUrl}`);
  await interruption();
  await server.close();
}

function replayOf(feed: Feed): Replay {
  const [first, last] = feed.about.span ?? [0, 0];
  return { routes: feedRoutes(feed), seconds: last - first, page: "page" };
}

async function openReplay(file: string): Promise<Replay> {
  const start = startOf(file);
  if (start?.startsWith(MCAP_MAGIC)) {
    const feed = await RecordingFeed.read(file);
    if (feed.isCutShort) warn(`${file}: the recording was cut short; it is shown as far as it goes`);
    return replayOf(feed);
  }
  // A file that cannot be opened is left to the reader, which says why.
  const source = start === undefined || /^[^\w#]*\{/.test(start) ? readJson(file) : undefined;
  if (!source || !isPlan(source))
    throw new InputError(`${file}: neither a recording (--record) nor a plan (giveway plan --out)`);
  const saved = openPlan(source);
  if (!saved.isFlight) return replayOf(new PlanFeed(saved.checked));
  const { scenario, plan } = saved.checked;
  const seconds = plan.rounds.reduce((sum, { duration }) => sum + duration, 0);
  return { routes: [["GET /page/flights", () => ({ scenario, plan })]], seconds, page: "flight-page" };
}

function startOf(file: string): string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, "r");
    const bytes = Buffer.alloc(16);
    return bytes.toString("latin1", 0, readSync(descriptor, bytes));
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
