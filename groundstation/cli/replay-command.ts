import { randomUUID } from "node:crypto";
import { closeSync, openSync, readSync } from "node:fs";
import { serveApi } from "../api/server.ts";
import { showRoutes } from "../dashboard/routes.ts";
import { InputError } from "../errors.ts";
import { readJson } from "../input/read-json.ts";
import { valueAt } from "../input/source.ts";
import { readPlan } from "../plan/plan-file.ts";
import { RecordingShow } from "../recording/recording-show.ts";
import type { Show } from "../watching/picture.ts";
import { PlanShow } from "../watching/plan-show.ts";
import { interruption } from "./clean-up.ts";

export interface ReplayFlags {
  httpListen: string;
  httpPort: number;
}

const MCAP_MAGIC = "\x89MCAP";

export async function runReplay(file: string, flags: ReplayFlags): Promise<void> {
  const show = await openShow(file);
  const [first, last] = show.about.span ?? [0, 0];
  const server = await serveApi(
    new Map(showRoutes(show)),
    { host: flags.httpListen, port: flags.httpPort },
    randomUUID(),
  );
  console.log(`Replaying ${(last - first).toFixed(1)} s of ${file} until Ctrl-C\nDashboard: ${server.pageUrl}`);
  await interruption();
  await server.close();
}

async function openShow(file: string): Promise<Show> {
  const start = startOf(file);
  if (start?.startsWith(MCAP_MAGIC)) {
    const show = await RecordingShow.read(file);
    if (show.isCutShort) console.error(`warning: ${file}: the recording was cut short; it is shown as far as it goes`);
    return show;
  }
  // A file that cannot be opened is left to the reader, which says why.
  const source = start === undefined || /^[^\w#]*\{/.test(start) ? readJson(file) : undefined;
  if (!source || valueAt(source.data, ["format"]) !== "giveway-plan") {
    throw new InputError(`${file}: neither a recording (--record) nor a plan (giveway plan --out)`);
  }
  return new PlanShow(readPlan(source));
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
