// Espruino makes up every call that an interval has missed. After a connect() that blocked for 18 s, that would keep
// the robot busy for seconds, so all intervals are made here, where they can be started afresh.

const enum Job {
  Timer,
  Run,
  Milliseconds,
  Size,
}

const jobs: unknown[] = [];

export function every(milliseconds: number, run: () => void): void {
  jobs.push(setInterval(run, milliseconds), run, milliseconds);
}

/** Drops the calls that were missed. `changeInterval` would have no effect on the interval that is running. */
export function restartTimers(): void {
  for (let at = 0; at < jobs.length; at += Job.Size) {
    clearInterval(jobs[at]);
    jobs[at] = setInterval(jobs[at + Job.Run] as () => void, jobs[at + Job.Milliseconds] as number);
  }
}
