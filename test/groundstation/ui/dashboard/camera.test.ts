// The camera's set-up, in a Chromium that has a video for its camera.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { loadFleet } from "../../../../groundstation/robots/fleet/load.ts";
import { hasChromium, launchChromium, PAGE_URL } from "../../../support/chromium.ts";
import { drawScene, EIGHT, render, worstInStatus, y4mOf } from "../../../support/floor-camera.ts";
import { workplace } from "../../../support/workplace.ts";
import { visitWith } from "./visit.ts";

const scene = drawScene(5, { count: 3 });
const SOON = { timeout: 60_000, interval: 200 };

async function openSetup(
  fleet,
  { frames = 4, permission = ["--use-fake-ui-for-media-stream"], prepare = () => {} } = {},
) {
  const place = workplace({ "fleet.yaml": fleet });
  const video = join(place.folder, "camera.y4m");
  writeFileSync(
    video,
    y4mOf(
      Array.from({ length: frames }, (_, seed) => render(scene.camera, scene.markers, { ...scene.options, seed })),
      7,
    ),
  );
  const browser = await launchChromium([
    ...permission,
    "--use-fake-device-for-media-stream",
    `--use-file-for-fake-video-capture=${video}`,
  ]);
  onTestFinished(() => browser.close());
  const page = await visitWith(
    browser,
    await place.start("station", "--http-port", 0, "--mqtt-port", 0).says(PAGE_URL),
  );
  await page.evaluate(prepare);
  await page.press("Camera");
  await page.press("Start camera");
  const robots = async () => (await page.status()).robots;
  return { place, page, robots };
}

describe.runIf(hasChromium)("the page's camera", () => {
  test("is set up from nothing, saved, and tracks under the map", async () => {
    const { place, page, robots } = await openSetup(
      "# Our floor\nmap: { size: [3, 2] }\ndefaults: { markerHeight: 0.08 }\nrobots:\n  - { id: r1 }\n  - { id: r2 }\n  - { id: r3 }\n",
    );
    const sent = [];
    page.on("request", (request) => sent.push(request.postData()?.length ?? 0));
    await page.shows("#camera-problems", "Too few anchors");
    await page.shows("#unused", "40, 41, 42, 43, 44, 45, 46, 47");
    await page.press("Save");
    await page.shows("#notice", "Not saved: too few anchors");
    await page.locator("#lens-height").fill("230");
    await page.shows("#camera-problems", "must be in metres");
    await page.locator("#lens-height").fill(String(scene.fleet.camera.height));
    for (const [row, at] of Object.values({ ...EIGHT, 42: [2.9, 0.4] }).entries())
      for (const [axis, name] of ["x", "y"].entries())
        await page.getByLabel(`${name} of anchor ${row + 1}`).fill(String(at[axis]));
    await page.shows("#camera-problems", "Anchor 42 is given as (2.9, 0.4), but the others put it near (2.9, 0.1)");
    await page.getByLabel("y of anchor 3").fill("0,1");
    await page.shows("#calibration", /^Calibration error: \d.\d mm/);
    await page.shows("#camera-alarm", "has not been saved");
    expect((await robots()).map(({ position }) => position)).toEqual([null, null, null]);

    await page.getByLabel("The marker of r3", { exact: true }).fill("40");
    await page.press("Save");
    await page.shows("#notice", "marker 40 is given twice");
    await page.getByLabel("The marker of r3", { exact: true }).fill("3");
    await page.press("Save");
    await page.shows("#saving", "As in fleet.yaml");
    const file = join(place.folder, "fleet.yaml");
    expect(readFileSync(file, "utf8")).toMatch(/^# Our floor\n.*- \{id: r3, marker: 3\}.*40: \[0.1, 0.1\]/s);
    expect(loadFleet(file).camera).toMatchObject({
      anchors: { length: 8 },
      worn: [1, 2, 3].map((marker) => ({ marker, height: 0.08 })),
    });
    await expect.poll(async () => (await robots()).filter(({ position }) => position).length, SOON).toBe(3);
    expect(worstInStatus(await robots(), scene.robots)).toBeLessThan(0.005);

    await page.press("Camera: on");
    const darkness = () =>
      page.evaluate(() => {
        const canvas = document.getElementById("floor");
        return 255 - canvas.getContext("2d").getImageData(canvas.width / 2 + 7, canvas.height / 2 + 7, 1, 1).data[1];
      });
    await expect.poll(darkness, SOON).toBeGreaterThan(40);
    await page.press("Picture");
    await expect.poll(darkness, SOON).toBeLessThan(40);
    // Nothing that it sends is large enough for a picture.
    expect(Math.max(...sent)).toBeLessThan(2000);

    await page.evaluate(() => document.getElementById("video").srcObject.getTracks()[0].stop());
    await page.shows("#camera-alarm", "unplugged");
    await expect.poll(async () => (await robots())[0].problem, SOON).toContain("unplugged");
  });

  test("says loudly that it is throttled, in a browser that gives a hidden page no frames", async () => {
    const { page, robots } = await openSetup(scene.fleet, { prepare: () => delete window.MediaStreamTrackProcessor });
    await expect.poll(async () => (await robots())[0].position?.x, SOON).toBeCloseTo(scene.robots[0].x, 2);
    await page.evaluate(() => {
      Object.defineProperty(document, "hidden", { value: true });
      HTMLVideoElement.prototype.requestVideoFrameCallback = () => 0;
    });
    await page.shows("#camera-alarm", "the browser is throttling this page");
    expect(await page.title()).toMatch(/^NO POSITIONS/);
    await expect.poll(async () => (await robots())[0].problem, SOON).toContain("throttling");
  });

  test("names a frozen camera", async () => {
    const { page } = await openSetup(scene.fleet, { frames: 1 });
    await page.shows("#camera-alarm", "the camera is frozen");
  });

  test("names a refusal", async () => {
    const { page } = await openSetup(scene.fleet, { frames: 1, permission: ["--use-fake-ui-for-media-stream=deny"] });
    await page.shows("#notice", "the browser refuses access to the camera");
  });
});
