import { findInterpreter, startInterpreter } from "../../groundstation/robots/espruino/interpreter.ts";

const TIME_LIMIT_MS = 100_000;
/** Espruino prints an error's stack after its first line. */
const STACK_WAIT_MS = 100;

export const hasEspruino: boolean = findInterpreter() !== undefined;

if (!hasEspruino) {
  const rule = "!".repeat(100);
  process.stderr.write(
    `\n${rule}\nSKIPPING the tests on the real Espruino: put espruino-linux on PATH, or set GIVEWAY_ESPRUINO.\n${rule}\n`,
  );
}

/** Runs code from Storage until it calls `quit()`, and gives the lines that it printed. */
export function runOnEspruino(code: string, files: Record<string, string> = {}, command?: string): Promise<string[]> {
  return new Promise((resolve, reject) => {
    const lines: string[] = [];
    let threw = false;
    const failure = (reason: string): Error => new Error(`Espruino: ${reason}\n${lines.slice(-20).join("\n")}`);
    const abandon = (reason: string): void => void interpreter.stop().then(() => reject(failure(reason)));
    const interpreter = startInterpreter({
      files: { ...files, ".test": code },
      run: ".test",
      command,
      onLine(line) {
        lines.push(line);
        if (threw || !line.startsWith("Uncaught ")) return;
        threw = true;
        clearTimeout(deadline);
        deadline = setTimeout(abandon, STACK_WAIT_MS, "uncaught error");
      },
      onExit(reason) {
        clearTimeout(deadline);
        if (threw || reason !== "exit code 0") reject(failure(threw ? "uncaught error" : reason));
        else resolve(lines);
      },
    });
    let deadline = setTimeout(abandon, TIME_LIMIT_MS, "timed out before quit()");
  });
}
