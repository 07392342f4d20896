import { listSome } from "../../base/errors.ts";

export interface RobotOutcome {
  id: string;
  error?: string;
}

/** Sums up work on several robots, names each that failed, and sets the exit code. */
export function tellOutcomes(done: string, outcomes: RobotOutcome[], json = false): void {
  const failed = outcomes.filter(({ error }) => error !== undefined);
  const robots = outcomes.map((outcome) => ({ ...outcome, ok: outcome.error === undefined }));
  const failures = failed.length > 0 ? `; failed: ${listSome(failed.map(({ id }) => id))}` : "";
  const summary = `${done} ${outcomes.length - failed.length} of ${outcomes.length} robots${failures}`;
  console.log(json ? JSON.stringify({ ok: failed.length === 0, robots }) : summary);
  for (const { id, error = "" } of failed)
    console.error(`error: ${error.startsWith(`robot ${id}`) ? "" : `robot ${id}: `}${error}`);
  process.exitCode = failed.length > 0 ? 1 : 0;
}
