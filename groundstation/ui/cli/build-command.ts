import { mkdirSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { buildForBoard } from "../../robots/build/boards.ts";
import { type FlashJobFlags, filesOf, prepareFlashJobs } from "../../robots/flash/job.ts";
import { loadFleet } from "../../robots/fleet/load.ts";
import { checkOutputs, withOutputs } from "./output-file.ts";

export type BuildFlags = FlashJobFlags & { fleet?: string; out: string };

export async function runBuild(flags: BuildFlags): Promise<void> {
  const fleet = loadFleet(flags.fleet);
  if (flags.id === undefined && (flags.broker ?? flags.wifi) !== undefined) {
    throw new InputError("--id: missing; --broker and --wifi are settings of one robot");
  }
  const [job] = flags.id === undefined ? [] : await prepareFlashJobs(fleet, flags);
  const board = job?.hardware.board ?? flags.board ?? fleet.defaultKeys.board ?? "simulator";
  const bundle = job?.program.text ?? (await buildForBoard(board));
  checkOutputs(flags.out);
  if (resolve(flags.out) === resolve(board))
    throw new InputError(`--out: ${flags.out} is the board file; write to another`);
  await withOutputs([flags.out], async ([out]) => out?.write(bundle));
  console.log(`Built ${flags.out} for the board "${board}": ${bundle.length} bytes`);
  if (!job) return;

  // They hold passwords, so they go where the other secrets are.
  const folder = join(fleet.folder, `storage-${encodeURIComponent(job.id)}`);
  const files = filesOf(job);
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  await withOutputs(
    files.map(([name]) => join(folder, name)),
    async (outputs) => {
      for (const [at, output] of outputs.entries()) output?.write(files[at][1]);
    },
  );
  console.log(`Wrote robot ${job.id}'s Storage files, with its passwords, to ${folder}`);
}
