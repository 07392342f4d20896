import { InputError, MissionError, warn } from "../../base/errors.ts";
import { type FlashProgress, flashRobot } from "../../robots/flash/flash-robot.ts";
import { type FlashJob, type FlashJobFlags, prepareFlashJobs } from "../../robots/flash/job.ts";
import { listPorts } from "../../robots/flash/port.ts";
import { loadFleet } from "../../robots/fleet/load.ts";
import { type Asker, openAsker } from "./ask.ts";
import { tellOutcomes } from "./outcomes.ts";

export type FlashFlags = FlashJobFlags & { fleet?: string; list?: boolean; json?: boolean };

export async function runFlash(flags: FlashFlags): Promise<void> {
  if (flags.list) return showPorts(flags);
  const jobs = await prepareFlashJobs(loadFleet(flags.fleet), flags);
  // Robots that share a port, or have none, are plugged in one after another.
  const isSwapped = ({ port }: FlashJob): boolean =>
    jobs.length > 1 && (port === undefined || jobs.filter((job) => job.port === port).length > 1);
  const swapped = jobs.find(isSwapped);
  if (swapped && !process.stdin.isTTY) {
    throw new InputError(
      `robot ${swapped.id} has no port of its own; give each a port, use --id, or run this on a terminal`,
    );
  }
  const asker = openAsker();
  const outcomes = [];
  try {
    for (const job of jobs) {
      const progress = createProgress(job.id, flags);
      const error = await flashOne(job, isSwapped(job) ? asker : undefined, progress).catch((error: unknown) => {
        if (!(error instanceof MissionError)) throw error;
        return error.message;
      });
      progress.end(error ? "FAILED" : `runs ${job.program.seal.release} ${job.program.seal.program.slice(0, 8)}`);
      outcomes.push({ id: job.id, error });
    }
  } finally {
    asker.close();
  }
  return tellOutcomes("Flashed", outcomes, flags.json);
}

async function flashOne(job: FlashJob, asker: Asker | undefined, progress: FlashProgress): Promise<undefined> {
  const answer = await asker?.ask(
    `Plug in robot ${job.id} alone, with its wheels off the floor, and press Enter (s skips it):`,
  );
  if (answer?.trim().toLowerCase() === "s") throw new MissionError("skipped");
  await flashRobot(job, job.port ?? (await onlyPort()), progress);
}

async function onlyPort(): Promise<string> {
  const paths = (await listPorts()).map(({ path }) => path);
  if (paths.length === 1) return paths[0];
  throw new MissionError(
    paths.length === 0
      ? "no serial port is on USB; some cables carry only power"
      : `choose among ${paths.join(", ")} with --port`,
  );
}

async function showPorts({ json }: FlashFlags): Promise<void> {
  const ports = (await listPorts()).map(({ path, description = "" }) => ({ path, description }));
  const lines = ports.map(({ path, description }) => `${path}  ${description}`.trim());
  console.log(json ? JSON.stringify({ ok: true, ports }) : lines.join("\n") || "No serial port is on USB.");
}

/** One line that is rewritten on a terminal, and elsewhere a line for each step and each quarter. */
function createProgress(id: string, { json }: FlashFlags): FlashProgress & { end(text: string): void } {
  const { stdout } = process;
  let shown = "";
  const step = (text: string, share?: number): void => {
    const grain = stdout.isTTY ? 1 : 25;
    const line = `${id}: ${text}${share === undefined ? "" : ` ${Math.floor((100 * share) / grain) * grain}%`}`;
    if (line !== shown && !json) stdout.write(stdout.isTTY ? `\r\x1b[K${line}` : `${line}\n`);
    shown = line;
  };
  const endLine = (): unknown => stdout.isTTY && !json && stdout.write("\n");
  return {
    step,
    warn: (text) => {
      endLine();
      warn(`robot ${id}: ${text}`);
    },
    end: (text) => {
      step(text);
      endLine();
    },
  };
}
