import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, describe, expect, test } from "vitest";
import { Room } from "../../../../firmware/banks.ts";
import { InputError } from "../../../../groundstation/base/errors.ts";
import { bundleFirmware, MOST_BYTES } from "../../../../groundstation/robots/build/bundle.ts";
import { hasEspruino, runOnEspruino } from "../../../support/espruino.ts";
import { accepted, refused } from "./constructs.ts";
import { runInNode } from "./run-in-node.ts";

const folder = mkdtempSync(join(tmpdir(), "giveway-bundle-"));
afterAll(() => rmSync(folder, { recursive: true }));

function bundle(source: string): Promise<string> {
  writeFileSync(join(folder, "entry.ts"), source);
  return bundleFirmware(join(folder, "entry.ts"));
}

/** `one` is 1, which the minifier cannot know. */
const program = (body: string): string => `function main(one){${body}}\nprint(JSON.stringify(main(Math.abs(1))));`;

describe("the build", () => {
  test("makes one line of ASCII, with plain require calls and folded enums", async () => {
    writeFileSync(join(folder, "fields.ts"), "export const enum Field { Speed = 7 }");
    const code = await bundle(`
      import { Field } from "./fields.ts";
      export const bytes: string = "\\x03\\x10\\n\\xc0";
      print(Field.Speed, bytes, require("net"), require("Storage"), require("Wifi"), require("crypto"));`);
    expect(code).toMatch(/^[ -~]+$/);
    expect(code).toContain('require("net"),require("Storage"),require("Wifi"),require("crypto")');
    expect(code).toContain("print(7,");
  });

  test("names the file and line of every problem", async () => {
    writeFileSync(join(folder, "length.ts"), "// A comment.\n\nexport const length = (x: number) =>\n  Math.hypot(x);");
    const failure = bundle('import { length } from "./length.ts";\nprint(length(1));\nprint(new Map());');
    await expect(failure).rejects.toThrow(InputError);
    await expect(failure).rejects.toThrow(/length\.ts:4: Math\.hypot .*\n.*entry\.ts:3: Map /);
  });

  test("reports a syntax error and a missing entry", async () => {
    await expect(bundle("\nlet = = 1;")).rejects.toThrow(/entry\.ts:2: /);
    await expect(bundleFirmware(join(folder, "absent.ts"))).rejects.toThrow(/Could not resolve .*absent\.ts/);
  });

  test("refuses more than 40 KB", async () => {
    await expect(bundle(`print("${"x".repeat(40_000)}")`)).resolves.toBeDefined();
    await expect(bundle(`print("${"x".repeat(40_960)}")`)).rejects.toThrow(/limit is 40960/);
  });

  test("makes nothing that is too large for an update's room in Storage, with its seal", () => {
    expect(MOST_BYTES + 1000).toBeLessThan(Room.ForUpdate);
  });

  test.each([
    ["require(Math.abs(1))", /require takes/],
    ["counter = 1", /may not assign/],
    ["Math.abs = print", /may not change/],
    ["print(new Date())", /only Date.now/],
  ])("refuses %s", (source, message) => expect(bundle(source)).rejects.toThrow(message));

  test("names no variable `of` or after a pin, however many there are", async () => {
    const names = Array.from({ length: 3500 }, (_, index) => `value${index}`);
    const code = await bundle(`print(function (${names}) {})`);
    expect(code.split(/[(,)]/).filter((name) => /^(of|E|[A-H]\d+)$/.test(name))).toEqual([]);
  });

  test.each(refused)("refuses %s", (_, message, body) => expect(bundle(program(body))).rejects.toThrow(message));
  test.each(accepted)("accepts %s", (_, body) => expect(bundle(program(body))).resolves.toBeDefined());
});

describe.skipIf(!hasEspruino)("the real Espruino", () => {
  test.each(refused)("lacks or misruns %s", async (_, __, body) => {
    const expected = runInNode(program(body));
    const printed = await runOnEspruino(`${program(body)}quit()`).catch((error: Error) => {
      expect(error.message).toMatch(/uncaught error/);
    });
    expect(printed).not.toEqual(expected);
  });

  test.each(accepted)("runs the build of %s as Node runs its source", async (_, body) => {
    expect(await runOnEspruino(`${await bundle(program(body))}quit()`)).toEqual(runInNode(program(body)));
  });
});
