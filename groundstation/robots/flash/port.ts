import { type ChildProcess, fork } from "node:child_process";
import { join } from "node:path";
import { MissionError } from "../../base/errors.ts";
import { packageRoot } from "../../base/package-root.ts";

/** Seconds for the package to load, and the port to open. */
const OPENING = 20;

export interface PortInfo {
  path: string;
  description?: string;
  /** Its vendor and product, if it is on USB. */
  usb?: number[];
}

export type PortEvent = { ports: PortInfo[] } | { opened: true } | { data: string } | { closed: string };

const spawnPort = (...port: string[]): ChildProcess =>
  fork(join(packageRoot, "dist", "port-process.js"), port, {
    stdio: ["ignore", "ignore", "ignore", "ipc"],
    execArgv: [],
  });

/** The serial ports on USB. */
export function listPorts(): Promise<PortInfo[]> {
  const child = spawnPort();
  const deadline = setTimeout(() => child.kill("SIGKILL"), OPENING * 1000);
  return new Promise<PortInfo[]>((resolve, reject) => {
    const fail = (cause: string): void => reject(new MissionError(`cannot list the ports: ${cause}`));
    child.on("exit", () => fail("the espruino package did not answer"));
    child.on("message", (event: PortEvent) => {
      if ("ports" in event) resolve(event.ports.filter(({ usb }) => usb));
      else if ("closed" in event) fail(event.closed);
    });
  }).finally(() => {
    clearTimeout(deadline);
    child.kill("SIGKILL");
  });
}

const ADVICE: [RegExp, string][] = [
  [/Permission denied|Access denied/i, "no permission to use it; on Linux, join the group dialout"],
  [/No such file|File not found/i, "no such port; giveway flash --list shows them"],
  [/lock|busy/i, "another program has it open"],
  [/ECONNREFUSED/, "nothing listens there"],
];

/** A line to a board. Text goes both ways with one character for each byte. */
export class Port {
  /** What has come since `forget`, or the end of that. */
  private heard = "";
  private isOpen = false;
  private failure: string | undefined;
  private wake = (): void => {};
  private readonly child: ChildProcess;
  private readonly ended: Promise<unknown>;

  private constructor(path: string) {
    this.child = spawnPort(path);
    const take = (event: PortEvent): void => {
      if ("data" in event) this.heard = (this.heard + event.data).slice(-16384);
      else if ("closed" in event)
        this.failure ??= ADVICE.find(([sign]) => sign.test(event.closed))?.[1] ?? event.closed;
      else this.isOpen = true;
      this.wake();
    };
    this.child.on("message", take).on("error", ({ message }) => take({ closed: message }));
    this.ended = new Promise((done) => this.child.on("exit", done)).then(() => take({ closed: "it was closed" }));
  }

  static async open(path: string): Promise<Port> {
    const port = new Port(path);
    await port.until(OPENING, () => port.isOpen || port.failure);
    if (port.isOpen) return port;
    const cause = port.failure ?? "no answer";
    await port.close();
    throw new MissionError(`cannot open ${path}: ${cause}`);
  }

  /** Forgets what has come so far. */
  write(text: string): void {
    this.heard = "";
    if (this.child.connected) this.child.send(text);
  }

  /** The first match in what has come since the last write, or null if none comes in time. Throws if the line is lost. */
  async expect(pattern: RegExp, seconds: number): Promise<RegExpExecArray | null> {
    await this.until(seconds, () => pattern.test(this.heard) || this.failure);
    const match = pattern.exec(this.heard);
    if (!match && this.failure) throw new MissionError(`the connection was lost: ${this.failure}`);
    return match;
  }

  async close(): Promise<void> {
    this.child.kill("SIGKILL");
    await this.ended;
  }

  private until(seconds: number, isDone: () => unknown): Promise<void> {
    return new Promise((resume) => {
      const deadline = setTimeout(resume, seconds * 1000);
      this.wake = () => {
        if (!isDone()) return;
        clearTimeout(deadline);
        resume();
      };
      this.wake();
    });
  }
}
