import { expect, test } from "vitest";
import { buildForBoard } from "../../groundstation/robots/build/boards.ts";
import { LOOPS_PER_SECOND } from "../../groundstation/robots/espruino/costs.ts";
import { compile } from "../../groundstation/robots/espruino/sandbox.ts";
import { searchProblem } from "../../groundstation/station/doctor/search-problem.ts";
import { Zone } from "../../planner-core/zones.ts";
import { hardwareOf, routeThrough, Track } from "../boards/track.ts";

const program = compile(await buildForBoard("esp32"));
const { request: search, dispatch } = searchProblem();

async function parked(keys = {}) {
  const track = await new Track(hardwareOf(keys)).boot(program);
  await track.until(() => track.status?.control);
  if (track.status.blind) await track.command("place", [0, 0, 0]);
  await track.until(() => track.status.state === "idle");
  return track;
}

test("the search has the budget's size", () => {
  expect([dispatch.neighbours.length, dispatch.zones.length / Zone.Size]).toEqual([8, 20]);
});

test("measuring leaves the motors off, the pose as it was and the link up, and the robot drives afterwards", async () => {
  const track = await parked({ position: "encoders" });
  await track.command("place", [1, 2, 3]);
  await track.wait(1);
  const { boot } = track.status;
  let wasPowered = false;
  track.onStep = () => {
    wasPowered ||= track.body.isPowered;
    expect(track.status.state).toBe("idle");
  };
  expect((await track.command("measure", { what: "loop" })) * LOOPS_PER_SECOND).toBeCloseTo(1, 0);
  for (const request of [{ what: "link" }, { what: "tick" }, search])
    expect(await track.command("measure", request)).toBeGreaterThan(0);
  await track.wait(3);
  expect([wasPowered, track.status.boot, ...track.status.pose.subarray(0, 3)]).toEqual([false, boot, 1, 2, 3]);
  expect((await track.drive(routeThrough([[0.5]]))).state).toBe("arrived");
  expect(await track.command("measure", search)).toBeGreaterThan(0);
  expect(track.status.state).toBe("arrived");
  expect(track.crashes).toEqual([]);
});

test("a watch tells how old the pictures grow, and is dropped if nobody ends it", async () => {
  const track = await parked();
  await track.command("measure", { what: "watch" });
  await track.wait(6);
  const ages = await track.command("measure", { what: "ages" });
  // The tracker sends a fix every 0.32 s, 0.05 to 0.15 s after its picture.
  expect(ages.length).toBeGreaterThan(15);
  for (const age of ages.slice(1)) expect(Math.abs(age - 0.52)).toBeLessThan(0.2);

  await track.command("measure", { what: "watch" });
  await track.wait(31);
  expect(await track.command("measure", { what: "ages" })).toEqual([]);
});

test("it refuses while its motors run, and what it cannot read", async () => {
  const track = await parked();
  for (const [value, refusal] of [
    [null, "cannot measure that"],
    [{ what: "weight" }, "cannot measure that"],
    [{ ...search, dispatch: "" }, "needs a dispatch"],
    [{ ...search, trajectories: search.trajectories.slice(1) }, "each neighbour's trajectory"],
  ]) {
    await expect(track.command("measure", value)).rejects.toThrow(refusal);
  }
  expect([track.status.state, track.crashes]).toEqual(["idle", []]);
  await track.command("pulse", [0.5, 0.5, 3]);
  await expect(track.command("measure", { what: "tick" })).rejects.toThrow("its motors are running");
});
