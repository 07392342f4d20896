import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { packageRoot } from "../../../../groundstation/base/package-root.ts";
import { findInterpreter, startInterpreter } from "../../../../groundstation/robots/espruino/interpreter.ts";
import { hasEspruino, runOnEspruino } from "../../../support/espruino.ts";

let folder: string;
beforeEach(() => {
  folder = mkdtempSync(join(tmpdir(), "giveway-interpreter-"));
  vi.stubEnv("TMPDIR", folder);
});
afterEach(() => {
  vi.unstubAllEnvs();
  rmSync(folder, { recursive: true });
});

const workingFolders = (): string[] => readdirSync(folder).filter((name) => name.startsWith("giveway-"));

test("GIVEWAY_ESPRUINO names the interpreter, with no falling back to PATH", () => {
  vi.stubEnv("GIVEWAY_ESPRUINO", process.execPath);
  expect(findInterpreter()).toBe(process.execPath);
  vi.stubEnv("GIVEWAY_ESPRUINO", join(folder, "absent"));
  expect(findInterpreter()).toBeUndefined();
  expect(() => startInterpreter({ files: { main: "1" }, run: "main", onLine() {}, onExit() {} })).toThrow(
    /no Espruino/,
  );
});

describe.skipIf(!hasEspruino)("the interpreter", () => {
  test("passes on the program's lines and nothing else, and cleans up", async () => {
    const code = 'print(">a");print("");setTimeout(()=>{print("b\\nc");setTimeout(quit,60)},60)';
    expect(await runOnEspruino(code)).toEqual([">a", "", "b", "c"]);
    expect(workingFolders()).toEqual([]);
  });

  test("stores every byte under any name", async () => {
    const bytes = Array.from({ length: 256 }, (_, byte) => byte);
    const name = "../\"'`$(a) b";
    const code = `print(E.toUint8Array(require("Storage").read(${JSON.stringify(name)})).join());quit()`;
    expect(await runOnEspruino(code, { [name]: String.fromCharCode(...bytes) })).toEqual([bytes.join()]);
  });

  test("refuses files that Storage cannot hold", async () => {
    await expect(runOnEspruino("quit()", { ["a".repeat(29)]: "1" })).rejects.toThrow(/1 to 28 characters/);
    await expect(runOnEspruino("quit()", { text: "\u20ac" })).rejects.toThrow(/above 255/);
    await expect(runOnEspruino("quit()", { huge: "a".repeat(300_000) })).rejects.toThrow(/uncaught error/);
  });

  test("leaves function code in Storage", async () => {
    const [variables] = await runOnEspruino(`function long(){${"a++;".repeat(1000)}}print(E.getSizeOf(long));quit()`);
    expect(Number(variables)).toBeLessThan(10);
  });

  test("reports an uncaught error, at boot or later", async () => {
    await expect(runOnEspruino('throw new Error("early")')).rejects.toThrow(/early/);
    await expect(runOnEspruino('setTimeout(()=>{throw new Error("late")},1)')).rejects.toThrow(/late/);
  });

  test("passes on a line while the program still runs, and can be stopped then", async () => {
    const onLine = vi.fn();
    const onExit = vi.fn();
    const interpreter = startInterpreter({ files: { main: 'print("up");for(;;);' }, run: "main", onLine, onExit });
    await vi.waitFor(() => expect(onLine).toHaveBeenCalledWith("up"), 60_000).finally(interpreter.stop);
    expect(onExit).not.toHaveBeenCalled();
    expect(workingFolders()).toEqual([]);
  });

  test("is cleared away when Node is killed", async () => {
    const script = `
      import { startInterpreter } from "./groundstation/robots/espruino/interpreter.ts";
      startInterpreter({ files: { main: "print(1)" }, run: "main", onLine: console.log, onExit() {} });`;
    const parent = spawn(process.execPath, ["--import=tsx", "--input-type=module", "-e", script], { cwd: packageRoot });
    await once(parent.stdout, "data");
    expect(workingFolders()).toHaveLength(1);
    parent.kill("SIGKILL");
    await expect.poll(workingFolders, { timeout: 60_000 }).toEqual([]);
  });
});
