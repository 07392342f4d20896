import { spawn } from "node:child_process";
import { once } from "node:events";
import { chmodSync, existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";

/** Packages put the broker in an sbin folder, which is seldom on a user's PATH. */
const command = [...(process.env.PATH ?? "").split(delimiter).filter(Boolean), "/usr/sbin", "/usr/local/sbin"]
  .map((folder) => join(folder, "mosquitto"))
  .find((path) => existsSync(path));

export const hasMosquitto: boolean = command !== undefined;

if (!hasMosquitto) {
  const rule = "!".repeat(100);
  process.stderr.write(`\n${rule}\nSKIPPING the tests against Mosquitto: install it, or put it on PATH.\n${rule}\n`);
}

const openTo = (port: number): string => `listener ${port} 127.0.0.1\nallow_anonymous true\nset_tcp_nodelay true\n`;

/** Starts Mosquitto on a free port of the loopback interface. `configure` may put files in the folder that it is given. */
export async function startMosquitto(
  configure: (port: number, folder: string) => string | Promise<string> = openTo,
  givenPort?: number,
): Promise<{ url: string; close(): Promise<void> }> {
  if (!command) throw new Error("Mosquitto is not installed");
  const port = givenPort ?? (await freePort());
  const folder = mkdtempSync(join(tmpdir(), "giveway-mosquitto-"));
  const config = join(folder, "mosquitto.conf");
  // Started as root, it changes to a user of its own.
  chmodSync(folder, 0o755);
  writeFileSync(config, `${await configure(port, folder)}log_dest stderr\n`);

  const child = spawn(command, ["-c", config], { stdio: ["ignore", "ignore", "pipe"] });
  const kill = (): void => void child.kill("SIGKILL");
  process.once("exit", kill);
  const ended = new Promise<void>((done) => child.on("close", () => done())).then(() => {
    process.off("exit", kill);
    rmSync(folder, { recursive: true, force: true });
  });

  let log = "";
  await new Promise<void>((resolve, reject) => {
    child.on("error", reject);
    child.stderr.on("data", (text) => {
      log = `${log.slice(-500)}${text}`;
      if (/mosquitto version \S+ running/.test(log)) resolve();
    });
    ended.then(() => reject(new Error(`Mosquitto did not start:\n${log}`)));
  });
  return {
    url: `mqtt://127.0.0.1:${port}`,
    close: () => {
      kill();
      return ended;
    },
  };
}

export async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}
