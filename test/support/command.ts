// The real command, in a process of its own.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const BIN = fileURLToPath(new URL("../../bin/giveway.js", import.meta.url));

interface Output {
  child: ChildProcessWithoutNullStreams;
  stdout: string;
  stderr: string;
  /** The exit code or the signal, once it has ended. */
  code: number | NodeJS.Signals | undefined;
}

export interface Command extends Output {
  ended: Promise<Output>;
  end(signal?: NodeJS.Signals): Promise<Output>;
  /** The first match in what it prints. */
  says(pattern: RegExp): Promise<string>;
}

export interface Workplace {
  folder: string;
  commands: Command[];
  /** Anything but text is written as JSON. */
  write(name: string, content: unknown): void;
  start(...args: (string | number)[]): Command;
  run(...args: (string | number)[]): Promise<Output>;
  close(): Promise<void>;
}

export function startCommand(args: string[], cwd?: string, env: NodeJS.ProcessEnv = {}, bin = BIN): Command {
  const child = spawn(process.execPath, [bin, ...args], { cwd, env: { ...process.env, ...env } });
  const kill = () => child.kill("SIGKILL");
  process.once("exit", kill);
  const command: Output = { child, stdout: "", stderr: "", code: undefined };
  for (const name of ["stdout", "stderr"] as const) {
    child[name].setEncoding("utf8").on("data", (text) => {
      command[name] += text;
    });
  }
  const ended = once(child, "close").then(([code, signal]) => {
    process.off("exit", kill);
    return Object.assign(command, { code: code ?? signal });
  });
  return Object.assign(command, {
    ended,
    end: (signal: NodeJS.Signals = "SIGINT") => {
      child.kill(signal);
      return ended;
    },
    async says(pattern: RegExp) {
      for (;;) {
        const match = pattern.exec(command.stdout);
        if (match) return match[0];
        if (command.code !== undefined)
          throw new Error(`it never said ${pattern}:\n${command.stdout}${command.stderr}`);
        await Promise.race([once(child.stdout, "data"), ended]);
      }
    },
  });
}

/** A folder to work in. `close` ends the commands that were started there, and removes it. */
export function openWorkplace(files: Record<string, unknown> = {}, bin = BIN): Workplace {
  const folder = mkdtempSync(join(tmpdir(), "giveway-work-"));
  const commands: Command[] = [];
  const write: Workplace["write"] = (name, content) =>
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  for (const [name, content] of Object.entries(files)) write(name, content);
  const start: Workplace["start"] = (...args) =>
    commands[commands.push(startCommand(args.map(String), folder, {}, bin)) - 1];
  return {
    folder,
    commands,
    write,
    start,
    run: (...args) => start(...args).ended,
    async close() {
      await Promise.all(commands.map((command) => command.end("SIGKILL")));
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
