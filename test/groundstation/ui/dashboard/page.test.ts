import { readFileSync } from "node:fs";
import { join } from "node:path";
import { connectAsync } from "mqtt";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { topicOf } from "../../../../groundstation/robots/wire.ts";
import { hasChromium, launchChromium, PAGE_URL } from "../../../support/chromium.ts";
import { freePort } from "../../../support/mosquitto.ts";
import { box } from "../../../support/scenarios.ts";
import { workplace } from "../../../support/workplace.ts";
import { visitWith } from "./visit.ts";

const MARKUP = '<img src=x onerror="alert(1)">';
const NAME = "<b>tidy</b> & </script>";
const ROOM = [2, 1.2];
const SCENARIO = {
  name: NAME,
  map: { size: ROOM },
  robots: [
    { id: MARKUP, start: [0.5, 0.6] },
    { id: "second", start: [0.2, 0.6] },
  ],
  goals: [
    [1.1, 0.6],
    [0.8, 0.6],
  ],
};

let browser = null;

const visit = (url, options = {}) => visitWith(browser, url, options);

/** Where a point of the room is on the screen, while the map is fitted. */
async function pixelOf(page, [x, y]) {
  const box = await page.locator("#map").boundingBox();
  const scale = Math.min((box.width - 32) / ROOM[0], (box.height - 64) / ROOM[1]);
  return [box.x + box.width / 2 + (x - ROOM[0] / 2) * scale, box.y + (box.height - 32) / 2 - (y - ROOM[1] / 2) * scale];
}

async function isDrawnAt(page, layer, point) {
  const [x, y] = await pixelOf(page, point);
  return page.locator(layer).evaluate(
    (canvas, [x, y]) => {
      const box = canvas.getBoundingClientRect();
      return canvas.getContext("2d").getImageData(x - box.x, y - box.y, 1, 1).data[3] > 0;
    },
    [x, y],
  );
}

describe.skipIf(!hasChromium)("in Chromium", () => {
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser.close());

  test("a simulated fleet is meddled with, sent on by clicks, stopped by a key, and finishes", async () => {
    const place = workplace({ "tidy.json": SCENARIO });
    const sim = place.start("sim", "tidy.json", "--live", "--stay");
    const page = await visit(await sim.says(PAGE_URL));
    await page.shows("#mission-facts", "done");
    expect(await page.locator("#mission-name").textContent()).toBe(NAME);
    expect(await page.locator("#robots th").allTextContents()).toEqual([MARKUP, "second"]);
    expect(await page.locator("img, b").count()).toBe(0);

    await page.press("Place goals");
    const goals = [
      [1.8, 0.6],
      [1.55, 0.6],
    ];
    // The third is taken back by a second click.
    for (const goal of [...goals, [1, 1], [1, 1]]) await page.mouse.click(...(await pixelOf(page, goal)));
    await page.shows("#draft", "2 goals; preview, then send");
    expect(await page.locator("#send").getAttribute("aria-disabled")).toBe("true");
    await page.press("Preview");
    await page.shows("#map-hint", "nothing has been sent");
    expect((await page.status()).mission).toMatchObject({ number: 1, state: "done" });

    await page.press(`Freeze ${MARKUP}`);
    await page.locator("#name").fill("<i>on</i>");
    await page.press("Send");
    await page.shows("#robots tr:nth-child(2)", `waits for ${MARKUP}`);
    expect(await page.locator("#mission-name").textContent()).toBe("<i>on</i>");

    await page.locator("#word").focus();
    await page.keyboard.press("Escape");
    await page.shows("#stopped", "2 of 2 robots have confirmed");
    await page.press(`Freeze ${MARKUP}`);
    await page.press("Release");
    await page.locator("#stopped").waitFor({ state: "hidden" });
    expect((await page.status()).robots.map(({ state }) => state)).toEqual(["held", "held"]);

    await page.press("Cut the link of second");
    await page.press("Resume");
    await page.shows("#robots tr:nth-child(2)", "offline");
    await page.shows("#robots tr:nth-child(1)", "arrived");
    await page.press("Cut the link of second");
    await page.shows("#mission-facts", "done · 2 of 2 arrived");
    const near = ([x, y]) => ({ x: expect.closeTo(x, 1), y: expect.closeTo(y, 1) });
    expect((await page.status()).robots.map(({ position }) => position)).toMatchObject(goals.map(near));
    await expect.poll(() => isDrawnAt(page, "#traffic", goals[0])).toBe(true);
    expect(await isDrawnAt(page, "#traffic", [0.5, 0.2])).toBe(false);
    expect(await sim.end()).toMatchObject({ code: 0, stderr: "" });
  });

  test("a margin that is too thin for the speed is warned of, while the mission runs", async () => {
    const place = workplace({ "fast.json": { ...SCENARIO, defaults: { maxSpeed: 1 } } });
    const sim = place.start("sim", "fast.json", "--live", "--stay");
    const page = await visit(await sim.says(PAGE_URL));
    await page.shows("#warning", `robot ${MARKUP}, 2.0 cm, is too thin for 1 m/s`);
    await page.locator("#warning").waitFor({ state: "hidden" });
    await page.shows("#mission-facts", "done");
    expect((await sim.end()).stderr).toContain("too thin for 1 m/s");
  });

  test("goals come from the keyboard, a word and a drawing, and a mission is cancelled", async () => {
    const robots = [0.3, 0.6, 0.9].map((y, at) => ({ id: `r${at}`, start: [0.3, y] }));
    const place = workplace({ "rest.json": { map: { size: ROOM }, robots, goals: robots.map(({ start }) => start) } });
    const page = await visit(await place.start("sim", "rest.json", "--live", "--stay").says(PAGE_URL));
    await page.shows("#mission-facts", "done");

    await page.locator("#word").fill("€");
    await page.keyboard.press("Enter");
    await page.shows("#notice", 'there is no letter for "€"');
    await page.locator("#word").fill("i");
    await page.keyboard.press("Enter");
    await page.shows("#draft", /3 goals, [\d.]+ s/);
    await page.press("Clear");
    const buffer = Buffer.from('<svg><script>alert(1)</script><circle r="4"/></svg>');
    await page.locator("#svg").setInputFiles({ name: "ring.svg", mimeType: "image/svg+xml", buffer });
    await page.shows("#draft", /3 goals, [\d.]+ s/);
    await page.press("Clear");

    const tabTo = async (id) => {
      for (let tabs = 0; (await page.evaluate(() => document.activeElement.id)) !== id; tabs++) {
        expect(tabs, `tabs to #${id}`).toBeLessThan(60);
        await page.keyboard.press("Tab");
      }
    };
    await tabTo("place");
    for (const key of ["Enter", ...Array(8).fill("ArrowRight"), "Enter"]) await page.keyboard.press(key);
    await page.shows("#draft", "1 goal; preview");
    for (const [id, selector, text] of [
      ["preview", "#draft", /1 goal, [\d.]+ s/],
      ["send", "#mission-facts", /running · 0 of 1/],
      ["pause", "#mission-facts", "paused"],
      ["cancel", "#mission-facts", "cancelled"],
    ]) {
      await tabTo(id);
      await page.keyboard.press("Enter");
      await page.shows(selector, text);
    }
  });

  test("a formation is previewed with its graph, and sent", async () => {
    const robots = [0.45, 0.75].map((y, at) => ({ id: `r${at}`, start: [0.15, y] }));
    const map = { size: ROOM, obstacles: [box(0.9, 0.5, 1.1, 0.7)] };
    const place = workplace({ "rest.json": { map, robots, goals: robots.map(({ start }) => start) } });
    const page = await visit(await place.start("sim", "rest.json", "--live", "--stay").says(PAGE_URL));
    await page.shows("#mission-facts", "done");
    await page.evaluate(() => {
      const { fillText } = CanvasRenderingContext2D.prototype;
      window.written = new Set();
      CanvasRenderingContext2D.prototype.fillText = function (text, ...place) {
        if (this.canvas.id === "floor") window.written.add(text);
        fillText.call(this, text, ...place);
      };
    });
    const previewWith = async (k) => {
      await page.locator("#k").fill(k);
      await page.evaluate(() => window.written.clear());
      await page.press("Preview");
      await page.shows("#draft", /1 stop, [\d.]+ s/);
    };
    const written = () => page.evaluate(() => [...window.written]);

    await page.press("Formation");
    await page.mouse.click(...(await pixelOf(page, [1.85, 0.6])));
    await page.locator("#shape").selectOption("line");
    await previewWith("0");
    await expect.poll(written).toContain("2");
    await previewWith("300");
    const sent = page.waitForRequest("**/api/mission");
    await page.press("Send");
    const to = [[expect.closeTo(1.85, 2), expect.closeTo(0.6, 2)]];
    expect((await sent).postDataJSON().formation).toEqual({ to, shape: "line", k: 300 });
    await page.shows("#mission-facts", "running · 0 of 2");
  });

  test("a plan in three dimensions is replayed, and turned", async () => {
    const map = {
      size: [4, 2, 3],
      boxes: [
        [
          [1.9, 0, 0],
          [2.1, 2, 1.5],
        ],
      ],
    };
    const place = workplace({
      "air.json": { name: NAME, map, robots: [{ id: MARKUP, start: [0.5, 1, 0.5] }], goals: [[3.5, 1, 2.5]] },
    });
    expect(await place.start("plan", "air.json", "--out", "plan.json").ended).toMatchObject({ code: 0 });
    const page = await visit(await place.start("replay", "plan.json").says(PAGE_URL));
    await page.shows("#mission-facts", "1 vehicle · round 1 of 1");
    expect([await page.locator("#mission-name").textContent(), await page.locator("img, b").count()]).toEqual([
      NAME,
      0,
    ]);
    /** Whether the vehicle's body covers a place, seen from the side. */
    const isAt = (x, z) =>
      page.locator("#air").evaluate(
        (canvas, [x, z]) => {
          const scale = 0.88 * Math.min(canvas.width / 4, canvas.height / 3);
          const pixel = [canvas.width / 2 + (x - 1.97) * scale, canvas.height / 2 - (z - 1.45) * scale];
          return canvas.getContext("2d").getImageData(...pixel, 1, 1).data[3] > 220;
        },
        [x, z],
      );
    await page.press("Side");
    await expect.poll(async () => [await isAt(0.5, 0.5), await isAt(3.5, 2.5)]).toEqual([true, false]);
    await page.locator("#slider").press("End");
    await expect.poll(async () => [await isAt(0.5, 0.5), await isAt(3.5, 2.5)]).toEqual([false, true]);
    await page.locator("#map").press("ArrowUp");
    await expect.poll(() => isAt(3.5, 2.6)).toBe(false);
  });

  test("a page shows a stale position, loses its station, and delivers a stop when it is back", async () => {
    const place = workplace();
    const ports = ["--http-port", await freePort(), "--mqtt-port", await freePort()];
    const station = place.start("station", ...ports);
    const url = await station.says(PAGE_URL);
    const page = await visit(url, { viewport: { width: 375, height: 500 } });
    const tracker = await connectAsync(`mqtt://127.0.0.1:${ports[3]}`);
    await tracker.publishAsync(topicOf("fleet", "r1", "position"), '{"x":1,"y":1,"heading":0}');
    await tracker.endAsync();
    await page.shows("#robots tr", "offline, stale");

    await page.evaluate(() => scrollTo(0, 1e4));
    const { x, y, width } = await page.locator("#stop").boundingBox();
    expect([y >= 0, x + width <= 375, await page.evaluate(() => scrollY > 0)]).toEqual([true, true, true]);
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375);

    await station.end("SIGKILL");
    await page.shows("#lost", "not answering");
    await page.press("Emergency stop");
    await page.shows("#notice", "has not reached the station");
    const next = place.start("station", ...ports);
    await page.shows("#stopped", "Emergency stop");
    await page.locator("#lost").waitFor({ state: "hidden" });
    await page.locator("#notice").waitFor({ state: "hidden" });

    // The old address opens nothing for a browser that has not used it before.
    const { token } = JSON.parse(readFileSync(join(place.folder, ".giveway/fleet/secrets.json"), "utf8"));
    expect(station.stdout + next.stdout).not.toContain(token);
    const stranger = await visit(url);
    await stranger.shows("#login", "needs the station's key");
    await stranger.locator("#token").fill(token);
    await stranger.press("Open");
    await stranger.shows("#stopped", "Emergency stop");
  });

  test.each([
    ["recording", ["sim", "tidy.json", "--record", "saved"]],
    ["plan", ["plan", "tidy.json", "--out", "saved"]],
  ])("a %s is replayed, with a time slider", async (_, making) => {
    const place = workplace({ "tidy.json": SCENARIO });
    expect(await place.run(...making)).toMatchObject({ code: 0 });
    const page = await visit(await place.start("replay", "saved").says(PAGE_URL));
    await page.shows("#clock", /^0.0 \//);
    expect(await page.locator("#stop").isVisible()).toBe(false);
    const ends = [SCENARIO.robots[1].start, SCENARIO.goals[0]];
    const drawn = () => Promise.all(ends.map((point) => isDrawnAt(page, "#traffic", point)));

    await page.locator("#slider").focus();
    await page.keyboard.press("End");
    await page.shows("#mission-facts", "2 of 2 arrived");
    await expect.poll(drawn, { timeout: 10_000 }).toEqual([false, true]);
    await page.keyboard.press("Home");
    await page.locator("#speed").selectOption("4");
    await page.shows("#clock", /^0.0 \//);
    await page.press("Play");
    await page.shows("#mission-facts", /running · [01] of 2/);
    await page.shows("#mission-facts", "2 of 2 arrived");
    expect(await page.locator("#mission-name").textContent()).toBe(NAME);
    await page.shows("#gaps", /least gap [\d.]+ cm/);
    await page.press("second");
    await page.locator('#chart[aria-label*="among 1 blocked slots"]').waitFor();
  });
});
