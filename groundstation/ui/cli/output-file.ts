import {
  closeSync,
  existsSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../../base/errors.ts";
import { refuseInput } from "../../base/input/read-file.ts";

const FLUSH_AT = 1 << 16;

/** A file that appears whole or not at all. Opening it early shows a bad path before any long work is done. */
export class OutputFile {
  private readonly target: string;
  private readonly draft: string;
  private descriptor: number | undefined;
  private pending = "";

  constructor(private readonly path: string) {
    const exists = existsSync(path);
    // A device or a pipe cannot be replaced, only written to.
    const isSpecial = exists && !statSync(path).isFile();
    this.target = exists && !isSpecial ? realpathSync(path) : path;
    this.draft = isSpecial ? path : `${this.target}.${process.pid}.part`;
    this.descriptor = attempt(path, () => openSync(this.draft, "w"));
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= FLUSH_AT) this.flush();
  }

  /** Does nothing after `abandon`. */
  finish(): void {
    if (this.descriptor === undefined) return;
    this.flush();
    this.close();
    if (this.draft !== this.target) attempt(this.path, () => renameSync(this.draft, this.target));
  }

  /** Leaves whatever was at the path before. Does nothing after `finish`. */
  abandon(): void {
    this.close();
    if (this.draft !== this.target) rmSync(this.draft, { force: true });
  }

  private flush(): void {
    attempt(this.path, () => writeFileSync(this.descriptor as number, this.pending));
    this.pending = "";
  }

  private close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}

function attempt<Result>(path: string, act: () => Result): Result {
  try {
    return act();
  } catch (error) {
    // Node's message reads "ENOENT: no such file or directory, open '...'".
    const cause = (error as Error).message.replace(/^\w+: /, "").replace(/, \w+( '.*)?$/s, "");
    throw new InputError(`${path}: cannot be written: ${cause}`);
  }
}

/** Call this once all input has been read. */
export function checkOutputs(...given: (string | undefined)[]): void {
  const taken = new Set<string>();
  for (const path of given.filter((one) => one !== undefined)) {
    refuseInput(path);
    if (taken.has(resolve(path)) && !path.startsWith("/dev/"))
      throw new InputError(`${path}: is named for two outputs`);
    taken.add(resolve(path));
  }
}

export const makeFolder = (path: string): void => void attempt(path, () => mkdirSync(path, { recursive: true }));

/** Opens the files whose paths are given, and keeps them only if `work` returns. */
export async function withOutputs<Result>(
  paths: (string | undefined)[],
  work: (files: (OutputFile | undefined)[]) => Promise<Result>,
): Promise<Result> {
  const files: (OutputFile | undefined)[] = [];
  const abandon = (): void => {
    for (const file of files) file?.abandon();
    for (const signal of heard) process.off(signal, onSignal);
  };
  const onSignal = (signal: NodeJS.Signals): void => {
    abandon();
    process.kill(process.pid, signal);
  };
  // Work that listens for a signal itself ends in its own way.
  const heard = ["SIGINT", "SIGTERM"].filter((signal) => process.listenerCount(signal) === 0);
  for (const signal of heard) process.on(signal, onSignal);
  try {
    for (const path of paths) files.push(path === undefined ? undefined : new OutputFile(path));
    const result = await work(files);
    for (const file of files) file?.finish();
    return result;
  } finally {
    abandon();
  }
}
