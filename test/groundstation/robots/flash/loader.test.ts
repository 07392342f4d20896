// The loader and the update, on the real interpreter, with small stand-in programs.
import { fileURLToPath } from "node:url";
import { describe, expect, onTestFinished, test } from "vitest";
import { buildLoader } from "../../../../groundstation/robots/build/boards.ts";
import { bundleFirmware } from "../../../../groundstation/robots/build/bundle.ts";
import { programOf, updateParts } from "../../../../groundstation/robots/flash/program.ts";
import { DesktopBoard } from "../../../support/desktop-board.ts";
import { hasEspruino } from "../../../support/espruino.ts";

const updater = await bundleFirmware(fileURLToPath(new URL("updater.ts", import.meta.url)));
// A trial of 2 s in place of 45.
const loader = (await buildLoader()).replace("45*1e3", "2e3").replace("45e3", "2e3");

const named = (name, rest = "") => programOf(`${updater};print("runs ${name}");${rest}`);
const quoted = (value) => `JSON.parse(atob("${Buffer.from(JSON.stringify(value)).toString("base64")}"))`;

async function flashed() {
  const board = await DesktopBoard.start();
  onTestFinished(() => board.stop());
  const { text, seal } = named("old");
  for (const [name, content] of Object.entries({
    "giveway.a": text,
    "giveway.a.seal": JSON.stringify(seal),
    ".bootcde": loader,
  })) {
    await board.evaluate(`require("Storage").write("${name}",${quoted(content)})`);
  }
  const call = (name, value = null) => board.evaluate(`require("Storage").call("${name}",${quoted(value)})`);
  const boots = async () => {
    await board.restart();
    return board.says(/runs|Giveway stopped/);
  };
  expect(await boots()).toBe("runs old");
  const send = async (parts) => {
    for (const part of parts) expect(await call("receivePart", part)).toBeNull();
  };
  return { board, call, boots, send };
}

describe.skipIf(!hasEspruino)("an update", () => {
  test("runs from the next boot on, and is kept once it is confirmed", async () => {
    const { call, boots, send } = await flashed();
    for (const name of ["second", "third"]) {
      await send(updateParts(named(name)));
      expect(await boots()).toBe(`runs ${name}`);
      expect(await call("describeProgram")).toMatchObject({ program: named(name).seal.program, trial: true });
      expect(await call("receivePart", updateParts(named("hasty"))[0])).toContain("trying out another update");
      await call("confirmProgram");
      expect(await boots()).toBe(`runs ${name}`);
    }
  });

  test.each([
    ["throws", named("bad", "throw 1")],
    ["cannot be parsed", programOf("function (")],
    ["is never confirmed", named("mute")],
  ])("that %s gives way to the old program, for good", async (_, program) => {
    const { board, call, boots, send } = await flashed();
    await send(updateParts(program));
    await board.restart();
    await board.says(/runs old/);
    expect(await boots()).toBe("runs old");
    expect(await call("describeProgram")).toMatchObject({ program: named("old").seal.program, trial: false });
  });

  test("that hangs is given up at the next boot, which the watchdog brings about on a chip", async () => {
    const { boots, send } = await flashed();
    await send(updateParts(named("hung", "for(;;);")));
    expect([await boots(), await boots()]).toEqual(["runs hung", "runs old"]);
  });

  test("that is cut off or damaged changes nothing, and can be sent again", async () => {
    const { call, boots, send } = await flashed();
    const parts = updateParts(named("new"));
    await send(parts.slice(0, -1));
    expect(await boots()).toBe("runs old");
    await send([{ ...parts[0], text: parts[0].text.replace("a", "b") }, ...parts.slice(1, -1)]);
    expect(await call("receivePart", parts.at(-1))).toContain("damaged");
    expect(await boots()).toBe("runs old");
    await send(parts);
    expect(await boots()).toBe("runs new");
  });

  test("waits for the loader to make room, since a running program must not be moved", async () => {
    const { board, call, boots, send } = await flashed();
    await board.evaluate('[1,2,3,4,5,6,7].map(function(n){return require("Storage").write("junk",""+n,0,32000)})');
    expect(await call("receivePart", updateParts(named("new"))[0])).toContain("restart it");
    expect(await boots()).toBe("runs old");
    await send(updateParts(named("new")));
    expect(await boots()).toBe("runs new");
  });

  test("a program that no longer matches its seal is not run", async () => {
    const { board, boots } = await flashed();
    await board.evaluate(`require("Storage").write("giveway.a",'print("runs rubbish")')`);
    expect(await boots()).toContain("Giveway stopped: it has no whole program");
  });
});
