// The timings fit the memory that the station asks for, on an interpreter with an ESP32's 14-byte variables.
import { expect, onTestFinished, test } from "vitest";
import { systemClock } from "../../../../groundstation/base/clock.ts";
import { buildForBoard } from "../../../../groundstation/robots/build/boards.ts";
import { connectBus } from "../../../../groundstation/robots/bus.ts";
import { findInterpreter, startInterpreter } from "../../../../groundstation/robots/espruino/interpreter.ts";
import { ROOM_FOR } from "../../../../groundstation/station/doctor/examine.ts";
import { searchProblem } from "../../../../groundstation/station/doctor/search-problem.ts";
import { startBroker } from "../../../../groundstation/station/mqtt/broker.ts";
import { Commands } from "../../../../groundstation/station/mqtt/commands.ts";
import { Roster } from "../../../../groundstation/station/mqtt/roster.ts";

const command = findInterpreter(process.env.GIVEWAY_ESPRUINO_14 || "espruino-linux-14");
if (!command) process.stderr.write("\nSKIPPING the doctor's memory: it needs a 32-bit build in GIVEWAY_ESPRUINO_14.\n");

/** Code that leaves only so many variables free. Each number in an array takes two. */
const leaving = (free) => `;var ballast=[];setTimeout(function(){
  for (var n = (process.memory().free - ${free}) / 2; n > 0; n--) ballast.push(n + 0.5);
  print("filled");
}, 1000)`;

test.skipIf(!command).each([
  ["tick", { what: "tick" }],
  ["search", searchProblem().request],
])("the %s fits, and gives its memory back", async (work, request) => {
  const broker = await startBroker();
  const bus = await connectBus(broker.url);
  const roster = new Roster(bus, systemClock, "lab");
  const commands = new Commands(bus, systemClock, "lab");
  const lines = [];
  const interpreter = startInterpreter({
    command,
    files: {
      "giveway.json": JSON.stringify({ version: 1, fleet: "lab", id: "r1", host: "127.0.0.1", port: broker.port }),
      "body.json": JSON.stringify({ holonomic: false, track: 0.1, motorLag: 0.1, maxSpeed: 0.2, maxAccel: 0.4 }),
      firmware: (await buildForBoard("simulator")) + leaving(ROOM_FOR[work]),
    },
    run: "firmware",
    onLine: (line) => lines.push(line),
    onExit: (reason) => lines.push(reason),
  });
  onTestFinished(() => interpreter.stop().then(bus.close).then(broker.close));
  await expect
    .poll(() => lines.includes("filled") && roster.members.get("r1")?.isOnline, { timeout: 60_000 })
    .toBe(true);

  const member = roster.members.get("r1");
  const freeAfter = async (times) => {
    for (let time = 0; time < times; time++) expect(await commands.ask(member, "measure", request)).toBeGreaterThan(0);
    await commands.ask(member, "measure", { what: "link" });
    return member.status.memory;
  };
  // Packets in flight take a few. And this interpreter loses one variable for each message that is nested three deep.
  const first = await freeAfter(1);
  expect(await freeAfter(20)).toBeGreaterThan(first - 10 - (work === "search" ? 20 : 0));
  expect(lines.join("\n")).not.toMatch(/memory|error/i);
});
