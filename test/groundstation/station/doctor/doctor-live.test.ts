// The real command, station and broker, and the real interpreter under a tracker.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Random } from "../../../../groundstation/base/random.ts";
import { connectBus } from "../../../../groundstation/robots/bus.ts";
import { topicOf } from "../../../../groundstation/robots/wire.ts";
import { DesktopBoard } from "../../../support/desktop-board.ts";
import { readPinLine } from "../../../support/drivetrain.ts";
import { hasEspruino } from "../../../support/espruino.ts";
import { freePort } from "../../../support/mosquitto.ts";
import { workplace } from "../../../support/workplace.ts";

test.skipIf(!hasEspruino)("a flashed desktop board is measured, with its motors off", async () => {
  const broker = `mqtt://127.0.0.1:${await freePort()}`;
  const robots = [{ id: "r1" }, { id: "r2" }];
  // So wide a margin allows for the delays of a busy machine.
  const place = workplace({ "fleet.yaml": { name: "lab", broker, defaults: { board: "linux", margin: 0.2 }, robots } });
  const board = await DesktopBoard.start();
  onTestFinished(() => board.stop());
  await place.start("station", "--http-port", 0).says(/is running/);
  const flashed = await place.run("flash", "--id", "r1", "--port", board.port);
  expect(flashed.code, flashed.stderr).toBe(0);

  const tracker = await connectBus(broker);
  const random = new Random(1);
  const timer = setInterval(() => {
    const [x, y, heading] = [1 + random.normal(0.005), 1 + random.normal(0.005), random.normal(0.02)];
    tracker.publish(topicOf("lab", "r1", "position"), Buffer.from(JSON.stringify({ x, y, heading })));
  }, 50);
  onTestFinished(() => {
    clearInterval(timer);
    return tracker.close();
  });
  const state = async () => JSON.parse((await place.run("status", "--json")).stdout).robots[0].state;
  await expect.poll(state, { timeout: 60_000, interval: 300 }).toBe("idle");

  const { code, stdout, stderr } = await place.run("doctor", "r1", "--json");
  const { ok, verdict, processor, fixes, firmware } = JSON.parse(stdout);
  expect([code, ok, stderr, firmware.canMeasure], stdout).toEqual([verdict === "yes" ? 0 : 1, code === 0, "", true]);
  for (const value of [processor.loopsPerSecond, processor.tick, processor.search, fixes.taken, fixes.cycle])
    expect(value).toBeGreaterThan(0);
  expect(fixes.noise).toBeCloseTo(0.005, 2);
  // Both inputs of a motor are high while it brakes.
  expect(new Set(board.lines.flatMap((line) => readPinLine(line)?.level ?? []))).toEqual(new Set([1]));
  expect(await state()).toBe("idle");
  const stored = JSON.parse(readFileSync(join(place.folder, ".giveway", "lab", "speeds.json"), "utf8"));
  expect(stored.robots).toEqual([{ id: "r1", speed: processor.speed }]);

  expect(await place.run("doctor", "r2")).toMatchObject({ code: 1, stderr: "error: robot r2 is offline\n" });
  expect(await place.run("doctor", "r9")).toMatchObject({ code: 2, stderr: expect.stringContaining('no robot "r9"') });
});
