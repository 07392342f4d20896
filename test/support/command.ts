// The real command, in a process of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const BIN = fileURLToPath(new URL("../../bin/giveway.js", import.meta.url));

export function startCommand(args, cwd = undefined, env = {}, bin = BIN) {
  const child = spawn(process.execPath, [bin, ...args], { cwd, env: { ...process.env, ...env } });
  const kill = () => child.kill("SIGKILL");
  process.once("exit", kill);
  const command = { child, stdout: "", stderr: "", code: undefined };
  for (const name of ["stdout", "stderr"]) {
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
    end: (signal = "SIGINT") => {
      child.kill(signal);
      return ended;
    },
    /** The first match in what it prints. */
    async says(pattern) {
      while (!pattern.test(command.stdout)) {
        if (command.code !== undefined)
          throw new Error(`it never said ${pattern}:\n${command.stdout}${command.stderr}`);
        await Promise.race([once(child.stdout, "data"), ended]);
      }
      return pattern.exec(command.stdout)[0];
    },
  });
}

/** A folder to work in. `close` ends the commands that were started there, and removes it. */
export function openWorkplace(files = {}, bin = BIN) {
  const folder = mkdtempSync(join(tmpdir(), "giveway-work-"));
  const commands = [];
  const write = (name, content) =>
    writeFileSync(join(folder, name), typeof content === "string" ? content : JSON.stringify(content));
  for (const [name, content] of Object.entries(files)) write(name, content);
  const start = (...args) => commands[commands.push(startCommand(args.map(String), folder, {}, bin)) - 1];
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
