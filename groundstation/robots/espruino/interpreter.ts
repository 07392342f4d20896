import { spawn } from "node:child_process";
import { accessSync, constants, mkdtempSync, rmSync, statSync, writeFileSync } from "node:fs";
import { getPriority, setPriority, tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { InputError } from "../../base/errors.ts";

export interface InterpreterOptions {
  /** Storage files by name. Each character is one byte. */
  files: Record<string, string>;
  /** The Storage file to run. */
  run: string;
  /** The executable, if it is not the usual one. */
  command?: string;
  onLine(line: string): void;
  /** Called after the last line when the interpreter ends by itself. A clean end's reason is "exit code 0". */
  onExit(reason: string): void;
}

const LONGEST_FILE_NAME = 28;
const READY = "giveway: ready";

// The names and contents come from files in the working folder, so none of them is ever read as code.
// The interpreter ends when it has no timer and no socket, which a board does not: hence the idle interval.
// It forgets a quit() that comes before its event loop has started: hence the timeout.
const LOADER = `
  echo(false);
  print("\\n${READY}");
  (function (fs, storage) {
    for (var index = 0; index < +fs.readFileSync("count"); index++) {
      var content = fs.readFileSync("content" + index);
      if (content) storage.write(fs.readFileSync("name" + index), content);
    }
    setInterval(function () {}, 1e9);
    setTimeout(storage.read(fs.readFileSync("run")), 0);
  })(require("fs"), require("Storage"));`;

// The interpreter ignores the end of its input. This shell does not: its input ends without a line if Node dies.
const GUARD = 'read -r line || { kill -9 "$1"; rm -rf -- "$2"; }';

/** The Linux build of Espruino. The `espruino` command from npm is a different tool, for flashing. */
export function findInterpreter(command = process.env.GIVEWAY_ESPRUINO || "espruino-linux"): string | undefined {
  const folders = command.includes("/") ? ["."] : (process.env.PATH ?? "").split(delimiter).filter(Boolean);
  return folders.map((folder) => resolve(folder, command)).find(isExecutable);
}

/** Starts an interpreter in a temporary folder, and runs a file from its Storage as a board does at boot. */
export function startInterpreter(options: InterpreterOptions): { stop(): Promise<void> } {
  const command = findInterpreter(options.command);
  if (!command) {
    throw new InputError("no Espruino interpreter: put espruino-linux on PATH, or set GIVEWAY_ESPRUINO to its path");
  }
  const folder = writeFolder(options);
  const child = spawn(command, ["-e", LOADER], { cwd: folder });
  const releaseGuard = child.pid === undefined ? undefined : supervise(child.pid, folder);
  let stopped = false;
  let ready = false;
  let complaint = "";

  createInterface({ input: child.stdout.setEncoding("latin1"), crlfDelay: Infinity }).on("line", (line) => {
    if (ready && !stopped) options.onLine(line);
    ready ||= line === READY;
  });
  child.stderr.on("data", (text) => {
    complaint = `${complaint}${text}`.slice(-500);
  });
  child.on("error", (error) => {
    complaint = error.message;
  });
  const closed = new Promise<void>((done) => {
    child.on("close", (code, signal) => {
      releaseGuard?.();
      rmSync(folder, { recursive: true, force: true });
      done();
      const reason = signal ? `signal ${signal}` : `exit code ${code}`;
      if (!stopped) options.onExit(code !== 0 && complaint ? `${reason}: ${complaint.trim()}` : reason);
    });
  });

  return {
    stop(): Promise<void> {
      stopped = true;
      child.kill("SIGKILL");
      return closed;
    },
  };
}

function writeFolder({ files, run }: InterpreterOptions): string {
  const entries = Object.entries(files);
  if (!files[run]) throw new Error(`the Storage file to run, "${run}", is missing or empty`);
  for (const [name, content] of entries) {
    if (name.length < 1 || name.length > LONGEST_FILE_NAME) {
      throw new Error(`the name of Storage file "${name}" must have 1 to ${LONGEST_FILE_NAME} characters`);
    }
    if (/[\u0100-\uffff]/.test(name + content)) throw new Error(`Storage file "${name}" has a character above 255`);
  }
  const folder = mkdtempSync(join(tmpdir(), "giveway-espruino-"));
  const write = (name: string, content: string): void => writeFileSync(join(folder, name), content, "latin1");
  write("count", String(entries.length));
  write("run", run);
  entries.forEach(([name, content], index) => {
    write(`name${index}`, name);
    write(`content${index}`, content);
  });
  return folder;
}

/** Keeps the interpreter from starving Node, as it spins while a socket is open, and from outliving it. */
function supervise(pid: number, folder: string): () => void {
  try {
    setPriority(pid, Math.min(19, getPriority() + 10));
  } catch {
    // It has already ended, which `onExit` reports.
  }
  const guard = spawn("/bin/sh", ["-c", GUARD, "guard", String(pid), folder], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  // The mission can go on without its guard.
  guard.on("error", () => {});
  guard.stdin.on("error", () => {});
  return () => guard.stdin.end("\n");
}

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
