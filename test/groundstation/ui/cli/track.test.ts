// giveway track and giveway markers, with a real ffmpeg, broker and browser.
import { readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { encode as encodeJpeg } from "jpeg-js";
import { connectAsync } from "mqtt";
import { describe, expect, onTestFinished, test } from "vitest";
import { topicOf } from "../../../../groundstation/robots/wire.ts";
import { hasChromium, launchChromium } from "../../../support/chromium.ts";
import { hasFfmpeg } from "../../../support/ffmpeg.ts";
import { drawScene, pngOf, render, worstInStatus, worstOf, y4mOf } from "../../../support/floor-camera.ts";
import { freePort } from "../../../support/mosquitto.ts";
import { workplace } from "../../../support/workplace.ts";

const scene = drawScene(5, { count: 3 });
const frames = Array.from({ length: 6 }, (_, seed) => render(scene.camera, scene.markers, { ...scene.options, seed }));
const SOON = { timeout: 60_000, interval: 200 };

function jpegOf({ width, height, grey }) {
  return encodeJpeg({ width, height, data: Buffer.alloc(4 * grey.length).map((_, at) => grey[at >> 2]) }, 80).data;
}

function floor(files = {}, fleet = scene.fleet) {
  const place = workplace({ "fleet.yaml": fleet });
  for (const [name, bytes] of Object.entries(files)) writeFileSync(join(place.folder, name), bytes);
  return place;
}

async function withStation(place) {
  const port = await freePort();
  await place.start("station", "--http-port", 0, "--mqtt-port", port).says(/is running/);
  const listener = await connectAsync(`mqtt://127.0.0.1:${port}`);
  onTestFinished(() => listener.endAsync(true));
  const heard = [];
  listener.on("message", (_, payload) => heard.push(JSON.parse(payload)));
  await listener.subscribeAsync(topicOf("fleet", "r1", "position"));
  return { heard, robots: async () => JSON.parse((await place.run("status", "--json")).stdout).robots };
}

describe("one picture", () => {
  test.each([
    ["PNG", pngOf],
    ["JPEG", jpegOf],
  ])("as %s gives the robots' poses", async (_, save) => {
    const { code, stdout, stderr } = await floor({ picture: save(frames[0]) }).run(
      "track",
      "--image",
      "picture",
      "--json",
    );
    const { ok, robots } = JSON.parse(stdout);
    expect([code, stderr, ok, robots.map(({ id }) => id)]).toEqual([0, "", true, ["r1", "r2", "r3"]]);
    expect(worstOf(robots, scene.robots).metres).toBeLessThan(0.005);
  });

  test("that cannot be tracked fails with its cause, and lists its markers", async () => {
    const { code, stdout, stderr } = await floor({ "a.png": pngOf(frames[0]) }, {}).run(
      "track",
      "--image",
      "a.png",
      "--json",
    );
    expect([code, stderr]).toEqual([1, expect.stringContaining("error: a.png: too few anchors")]);
    expect(JSON.parse(stdout)).toMatchObject({ ok: false, robots: [], markers: { length: 11 } });
  });

  test.each([
    ["neither a PNG nor a JPEG", Buffer.from("GIF89a")],
    ["JPEG picture is damaged", jpegOf(frames[0]).subarray(0, 300)],
    ["PNG image is damaged", pngOf(frames[0]).subarray(0, 300)],
  ])("is refused: %s", async (cause, bytes) => {
    expect(await floor({ picture: bytes }).run("track", "--image", "picture")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(cause),
    });
  });
});

describe.runIf(hasFfmpeg)("through ffmpeg", () => {
  test("a video's positions reach the station", async () => {
    const place = floor({ "floor.y4m": y4mOf([...frames, ...frames, ...frames], 5) });
    const { heard, robots } = await withStation(place);
    const { code, stdout, stderr } = await place.run("track", "floor.y4m");
    expect([code, stderr, stdout]).toEqual([
      0,
      "",
      expect.stringMatching(/Tracking 3 of 3 robots.* mm.\nfloor.y4m has ended/),
    ]);
    expect(heard.at(-1)).toMatchObject({ time: expect.any(Number), age: expect.toSatisfy((age) => age > 0.1) });
    expect(worstInStatus(await robots(), scene.robots)).toBeLessThan(0.005);
  });

  test("a stream that freezes or ends is named, sends nothing, and is taken up again", async () => {
    const jpegs = frames.slice(0, 2).map(jpegOf);
    let mode = "running";
    const server = createServer((_, response) => {
      response.writeHead(200, { "Content-Type": "multipart/x-mixed-replace; boundary=next" });
      let count = 0;
      const timer = setInterval(() => {
        if (mode === "unplugged") response.destroy();
        const jpeg = jpegs[mode === "running" ? count++ % 2 : 0];
        response.write(
          Buffer.concat([
            Buffer.from(`--next\r\nContent-Type: image/jpeg\r\nContent-Length: ${jpeg.length}\r\n\r\n`),
            jpeg,
            Buffer.from("\r\n"),
          ]),
        );
      }, 150);
      response.on("close", () => clearInterval(timer));
    });
    const port = await freePort();
    server.listen(port, "127.0.0.1");
    onTestFinished(() => server.close().closeAllConnections());
    const place = floor();
    const { heard, robots } = await withStation(place);
    const tracker = place.start("track", `http://me:secret@127.0.0.1:${port}/video`);
    await tracker.says(/Tracking 3/);

    mode = "frozen";
    await expect.poll(async () => (await robots())[0].problem, SOON).toMatch(/sends no position: the camera is frozen/);
    heard.length = 0;
    mode = "unplugged";
    await expect.poll(() => tracker.stderr, SOON).toContain(`warning: http://127.0.0.1:${port}/video: `);
    expect(heard.filter((message) => "x" in message)).toEqual([]);
    mode = "running";
    await expect.poll(() => heard.at(-1)?.x, SOON).toBeCloseTo(scene.robots[0].x, 2);
    const { code, stdout, stderr } = await tracker.end();
    expect([code, stdout + stderr]).toEqual([0, expect.not.stringContaining("secret")]);
  });

  test.each([
    ["/dev/video99", "/dev/video99: there is no such camera"],
    ["fleet.yaml", "fleet.yaml: ffmpeg finds no video in it"],
  ])("%s is refused", async (source, cause) => {
    expect(await floor().run("track", source, "--dry-run")).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(cause),
    });
  });
});

describe.runIf(hasChromium)("the printed markers", () => {
  test.each(["aruco-4x4", "apriltag-36h11"])("of %s have their true size, and face their arrows", async (markers) => {
    const robots = [{ id: "<b>r&1", marker: 7 }, { id: "r2" }];
    const place = floor({}, { camera: { markers }, robots });
    const { code, stdout } = await place.run("markers", "--size", 0.06);
    expect([code, stdout]).toEqual([0, expect.stringMatching(/2 for robots and 8 for anchors.*\n.*r2 wears 1/)]);
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.setContent(readFileSync(join(place.folder, "markers.html"), "utf8"));
    expect(await page.locator("text").allTextContents()).toEqual(
      expect.arrayContaining(["<b>r&1", "forward", "anchor 47"]),
    );
    const pages = (await page.pdf({ preferCSSPageSize: true })).toString("latin1").match(/\/Type \/Page\b/g).length;
    expect(stdout).toContain(`on ${pages} pages`);

    await page
      .locator("svg")
      .first()
      .screenshot({ path: join(place.folder, "sheet.png") });
    const found = JSON.parse((await place.run("track", "--image", "sheet.png", "--json")).stdout).markers;
    const sides = Object.fromEntries(
      found.map(({ id, corners }) => [id, ((corners[1][0] - corners[0][0]) * 25.4) / 96]),
    );
    expect(sides).toEqual({
      7: expect.closeTo(60, 0),
      1: expect.closeTo(60, 0),
      ...(sides[40] && { 40: expect.closeTo(120, 0) }),
    });
  });
});
