import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import type { Readable, Writable } from "node:stream";
import { MissionError } from "../../base/errors.ts";
import { packageRoot } from "../../base/package-root.ts";
import { FROM_FRONT } from "./messages.ts";

export interface FrontProcess {
  input: Writable;
  output: Readable;
  /** Rejected when it has ended, or could not start. */
  failure: Promise<never>;
  end(): Promise<void>;
}

export function spawnFront(): FrontProcess {
  const child = spawn(process.execPath, [join(packageRoot, "dist", "front-process.js")], {
    stdio: ["pipe", "ignore", "inherit", "overlapped"],
  });
  const ended = once(child, "exit").then(
    ([code, signal]) => `has ended with ${signal ?? `code ${code}`}`,
    (error: Error) => `cannot start: ${error.message}`,
  );
  // A broken pipe is told by the exit.
  const input = (child.stdin as Writable).on("error", () => {});
  // Else what does not fit the pipe, such as a fleet's dispatches, would wait until this process is next idle. The front is
  // always reading. Node has no public name for this switch, which it uses for its own standard output.
  (input as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(true);
  return {
    input,
    output: child.stdio[FROM_FRONT] as Readable,
    failure: ended.then((how) => {
      throw new MissionError(`the station cannot go on: the process that holds its connections ${how}`);
    }),
    async end() {
      child.kill("SIGKILL");
      await ended;
    },
  };
}
