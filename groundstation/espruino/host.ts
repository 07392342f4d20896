/** Virtual or real time, in seconds. */
export interface Clock {
  now(): number;
  /** Calls `run` later, never from within this call. */
  at(time: number, run: () => void): void;
}

/** The robot's end of a TCP connection. */
export interface Wire {
  write(bytes: Uint8Array): void;
  close(): void;
}

/** A `close` without an `open` is a refused connection. */
export interface WireEvents {
  open(): void;
  data(bytes: Uint8Array): void;
  close(): void;
}

/** The world around a sandbox. */
export interface SandboxHost {
  clock: Clock;
  /** Storage files by name. Each character is one byte. */
  storage: Record<string, string>;
  connect(host: string, port: number, events: WireEvents): Wire;
  print(line: string): void;
  /** An uncaught error. As on a board, timers and sockets go on. */
  crash(error: unknown): void;
  /** What `getTime()` reads at boot, in seconds. */
  uptime?: number;
}
