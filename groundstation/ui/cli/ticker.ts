import { Worker } from "node:worker_threads";

const SHOW = `
  const { writeSync } = require("node:fs");
  const { label, state } = require("node:worker_threads").workerData;
  for (let seconds = 1; Atomics.wait(state, 0, 0, 1000) === "timed-out"; seconds++) {
    Atomics.store(state, 1, 1);
    writeSync(2, "\\x1b[K" + label + ": " + seconds + " s; Ctrl-C gives up\\r");
  }`;

/** While work that never yields goes on, a thread of its own counts the seconds on a terminal. */
export function withTicker<Result>(label: string, work: () => Result): Result {
  if (!process.stderr.isTTY) return work();
  /** Whether the work is done, and whether anything has been shown. */
  const state = new Int32Array(new SharedArrayBuffer(8));
  new Worker(SHOW, { eval: true, execArgv: [], workerData: { label, state } }).unref();
  try {
    return work();
  } finally {
    Atomics.store(state, 0, 1);
    Atomics.notify(state, 0);
    if (Atomics.load(state, 1)) process.stderr.write("\x1b[K");
  }
}
