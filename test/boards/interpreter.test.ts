// The shipped board files on the real interpreter.
import { describe, expect, test } from "vitest";
import { buildForBoard } from "../../groundstation/robots/build/boards.ts";
import { bundleFirmware } from "../../groundstation/robots/build/bundle.ts";
import { hasEspruino, runOnEspruino } from "../support/espruino.ts";
import { filesOf, hardwareOf, WIFI } from "./track.ts";

// The Linux build has no pins and no radio, so these print their calls. It ends when the board tries to join.
const STAND_INS = `
  ["analogWrite","digitalWrite","pinMode"].forEach(function(name){global[name]=function(a,b){print(name,a,b)}});
  global.setWatch=function(listener,pin){print("setWatch",pin)};
  Modules.addCached("Wifi",function(){
    exports.on=function(){};
    exports.stopAP=function(){print("stopAP")};
    exports.getIP=function(){return {ip:"0.0.0.0"}};
    exports.connect=function(name,options){print("connect",btoa(name),btoa(options.password));quit()};
  });
  setTimeout(require("Storage").read("firmware"),0)`;

describe.skipIf(!hasEspruino)("on Espruino", () => {
  test.each([
    ["esp32", "drv8833", ["analogWrite 18 1", "analogWrite 19 1", "analogWrite 21 1", "analogWrite 22 1"]],
    ["esp32-s3", "tb6612fng", ["analogWrite 16 0", "digitalWrite 4 1", "pinMode 4 output", "digitalWrite 5 1"]],
    ["esp32-c3", "l298n", ["analogWrite 1 1", "analogWrite 3 1", "analogWrite 4 1", "analogWrite 5 1"]],
  ])("%s with a %s brakes first, boots, and joins its network", async (board, driver, first) => {
    const files = filesOf(hardwareOf({ board, driver, position: "both" }));
    const lines = await runOnEspruino(STAND_INS, { ...files, firmware: await buildForBoard(board) });
    const base64 = (text) => Buffer.from(text).toString("base64");
    expect(lines.slice(0, 4)).toEqual(first);
    expect(lines.filter((line) => line.startsWith("setWatch"))).toHaveLength(2);
    expect(lines).toContain("Giveway started");
    const joining = lines.filter((line) => /^(stopAP|connect)/.test(line));
    expect(joining).toEqual(["stopAP", `connect ${base64(WIFI.name)} ${base64(WIFI.password)}`]);
  });

  test("the linux board's pretend wheels give the edges that its settings call for", async () => {
    const program = await bundleFirmware(new URL("pulse-program.ts", import.meta.url).pathname);
    const lines = await runOnEspruino(program, filesOf(hardwareOf({ board: "linux", position: "encoders" })));
    const [left, right, seconds] = JSON.parse(lines.at(-1));
    const edgesAt = (speed) => (speed * seconds * 20) / (Math.PI * 0.065);
    const untimed = lines.map((line) => line.replace(/ [\d.]+$/, ""));
    expect(untimed).toEqual(expect.arrayContaining(["pin 19 0", "pin 21 0.4"]));
    expect(Math.abs(left - edgesAt(0.6))).toBeLessThan(5);
    expect(Math.abs(right - edgesAt(0.3))).toBeLessThan(5);
  });
});
