// A robot as the release flashed it, on the real interpreter, under today's real commands.
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test } from "vitest";
import { Random } from "../../groundstation/base/random.ts";
import { loadFleet } from "../../groundstation/robots/fleet/load.ts";
import { DesktopBoard } from "../support/desktop-board.ts";
import { buildOf, Drivetrain, readPinLine } from "../support/drivetrain.ts";
import { hasEspruino } from "../support/espruino.ts";
import { freePort } from "../support/mosquitto.ts";
import { dataOf, robotsWorkplace, storageOf } from "./fixtures.ts";

/** Characters that the console takes in one line, and the seconds of one step of the body. */
const [PART, STEP] = [1024, 0.001];
const LONG = { timeout: 60_000, interval: 300 };

async function boardWith(files) {
  const board = await DesktopBoard.start();
  onTestFinished(() => board.stop());
  for (const [name, text] of Object.entries(files)) {
    for (let at = 0; at < text.length; at += PART) {
      const part = btoa(text.slice(at, at + PART));
      await board.evaluateOrRestart(`require("Storage").write("${name}",atob("${part}"),${at},${text.length})`);
    }
  }
  return board;
}

/** Gives a function that tells where the pins that the board has printed so far have brought its body. */
function follow(board, { hardware, start: [x, y], heading }) {
  const body = Object.assign(new Drivetrain(buildOf(hardware), new Random(1)), { x, y, heading });
  let time: number | undefined;
  const runTo = (end) => {
    for (time ??= end; time < end; time += STEP) body.step(time, STEP);
  };
  board.onLine = (line) => {
    const change = readPinLine(line);
    if (!change) return;
    runTo(change.time);
    body.write(change.pin, change.level);
  };
  return () => [body.x, body.y];
}

test.skipIf(!hasEspruino)("a released robot drives a mission, is updated, and drives another", async () => {
  const place = robotsWorkplace();
  const succeed = async (...args) => {
    const { code, stdout, stderr } = await place.run(...args);
    expect([code, stderr], stdout).toEqual([0, ""]);
    return stdout;
  };
  const robot = async () => JSON.parse(await succeed("status", "--json")).robots.find(({ id }) => id === "r2");

  // The broker's port is the one thing that cannot stay as it was.
  const port = await freePort();
  const files = storageOf("r2");
  files["giveway.json"] = files["giveway.json"].replace('"port":1884', `"port":${port}`);
  const [board] = await Promise.all([
    boardWith(files),
    place.start("station", "--mqtt-port", port, "--http-port", 0).says(/is running/),
  ]);
  const whereIsIt = follow(board, loadFleet(join(place.folder, "fleet.yaml")).robots[1]);
  const driveTo = async (goal) => {
    place.write("mission.yaml", { goals: [goal] });
    await succeed("send", "mission.yaml", "--wait");
    const [x, y] = whereIsIt();
    expect(Math.hypot(x - goal[0], y - goal[1])).toBeLessThan(0.05);
  };

  await board.restart();
  const { release, program } = dataOf("robots", "storage-r2", "giveway.a.seal");
  await expect.poll(robot, LONG).toMatchObject({ state: "locating", version: release, program });
  await succeed("place");
  await driveTo([0.55, 0.52]);

  const before = await place.run("doctor", "r2");
  expect([before.code, before.stdout]).toEqual([1, expect.stringContaining("Run giveway update")]);

  // Today's own board file, and one line more, as it might otherwise be the very program that the robot has.
  const linux = fileURLToPath(new URL("../../boards/linux.ts", import.meta.url));
  place.write("today.ts", `import ${JSON.stringify(linux)}; print("updated");`);
  expect(await succeed("update", "r2", "--board", "today.ts")).toContain("r2: runs the new program");
  await board.says(/^updated/);
  expect((await robot()).program).not.toBe(program);
  await driveTo([0.8, 0.54]);

  // The released loader keeps to the new program after a power cut.
  await board.restart();
  expect(await board.says(/^updated/)).toBe("updated");
  for (const name of ["giveway.json", "body.json", ".bootcde"])
    expect(await board.evaluateOrRestart(`require("Storage").read("${name}")`)).toBe(files[name]);
});
