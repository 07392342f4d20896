import { fileURLToPath } from "node:url";
import { bundleFirmware } from "../../groundstation/robots/build/bundle.ts";
import { runOnEspruino } from "../support/espruino.ts";

export const buildProgram = (name: string): Promise<string> =>
  bundleFirmware(fileURLToPath(new URL(`programs/${name}.ts`, import.meta.url)));

/** Gives binary strings to a program on the real interpreter, and parses each line that it prints as JSON. */
export async function runBatch(name: string, inputs: string[]) {
  const framed = inputs.map((input) => String.fromCharCode(input.length >> 8, input.length & 255) + input);
  const lines = await runOnEspruino(await buildProgram(name), { inputs: framed.join("") });
  return lines.map((line) => JSON.parse(line));
}
