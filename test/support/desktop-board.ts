// A real interpreter that stands in for a board: it keeps its Storage over a power cycle, and has a console to flash through.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { findInterpreter } from "../../groundstation/robots/espruino/interpreter.ts";

export const hasPython: boolean = spawnSync("python3", ["-c", "import pty"]).status === 0;
if (!hasPython)
  process.stderr.write(`\n${"!".repeat(100)}\nSKIPPING the tests on a pseudo-terminal: they need python3.\n`);

/** Joins a new pseudo-terminal to a loopback port, and prints its path. */
const PTY = `
import os, pty, select, socket, sys, tty
near, far = pty.openpty()
tty.setraw(far)
line = socket.create_connection(("127.0.0.1", int(sys.argv[1])))
print(os.ttyname(far), flush=True)
while True:
    ready = select.select([near, line], [], [])[0]
    if near in ready: line.sendall(os.read(near, 4096))
    if line in ready: os.write(near, line.recv(4096) or sys.exit())
`;

export class DesktopBoard {
  /** What it has printed since it was switched on. */
  lines = [];
  onLine = (_line) => {};
  /** Sees what is sent to its console, and gives what gets there. With undefined, the cable is pulled. */
  filter = (text) => text;
  port = "";
  private readonly folder = mkdtempSync(join(tmpdir(), "giveway-board-"));
  private readonly sockets = new Set();
  private readonly server = createServer({ noDelay: true }, (socket) => {
    this.sockets.add(socket.on("error", () => {}).on("close", () => this.sockets.delete(socket)));
    socket.setEncoding("latin1").on("data", (text) => {
      const passed = this.filter(text);
      if (passed === undefined) socket.destroy();
      else this.type(passed);
    });
  });
  private child;
  private flags = [];
  private asked = 0;
  private readonly kill = () => this.child?.kill("SIGKILL");

  static async start(flags = []) {
    const board = Object.assign(new DesktopBoard(), { flags });
    await once(board.server.listen(0, "127.0.0.1"), "listening");
    board.port = `tcp://127.0.0.1:${board.server.address().port}`;
    process.once("exit", board.kill);
    board.switchOn();
    return board;
  }

  /** Its console as a serial port. */
  async plugIn() {
    const bridge = spawn("python3", ["-c", PTY, String(this.server.address().port)], {
      stdio: ["ignore", "pipe", "ignore"],
    });
    const [path] = await once(createInterface({ input: bridge.stdout }), "line");
    return path;
  }

  type(text) {
    this.child?.stdin.write(text, "latin1");
  }

  async says(pattern, seconds = 30) {
    for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(20)) {
      const line = this.lines.find((line) => pattern.test(line));
      if (line !== undefined) return line;
    }
    throw new Error(`the board never said ${pattern}:\n${this.lines.slice(-10).join("\n")}`);
  }

  async evaluate(expression, seconds = 30) {
    const tag = `answer${this.asked++}`;
    this.type(`\x15\x10print("${tag}",btoa(JSON.stringify([${expression}])))\n`);
    const line = await this.says(new RegExp(`${tag} `), seconds);
    return JSON.parse(Buffer.from(line.split(" ").at(-1), "base64").toString("latin1"))[0];
  }

  /**
   * For an expression that needs nothing but Storage. The Linux build reads its console in a thread that takes no lock,
   * so on a busy machine it now and then garbles its input for good, and only a restart mends that.
   */
  async evaluateOrRestart(expression) {
    return this.evaluate(expression, 10).catch(async () => {
      await this.restart();
      return this.evaluate(expression);
    });
  }

  switchOn() {
    this.lines = [];
    this.child = spawn(findInterpreter(), this.flags, { cwd: this.folder, stdio: ["pipe", "pipe", "ignore"] });
    this.child.stdin.on("error", () => {});
    this.child.stdout.setEncoding("latin1").on("data", (text) => {
      for (const socket of this.sockets) socket.write(text, "latin1");
    });
    createInterface({ input: this.child.stdout }).on("line", (raw) => {
      // Before each line it wipes its prompt.
      const line = raw.replace(/^>*(.\[J)?/, "");
      this.lines.push(line);
      this.onLine(line);
    });
  }

  async switchOff() {
    const { child } = this;
    this.child = undefined;
    if (child?.kill("SIGKILL")) await once(child, "close");
  }

  async restart() {
    await this.switchOff();
    this.switchOn();
  }

  async stop() {
    await this.switchOff();
    process.off("exit", this.kill);
    for (const socket of this.sockets) socket.destroy();
    this.server.close();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
