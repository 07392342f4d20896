// What the page costs its browser, and what pages cost the station.
import { readFileSync } from "node:fs";
import { connect, type Socket } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { connectAsync } from "mqtt";
import { topicOf } from "../../groundstation/robots/wire.ts";
import { launchChromium, PAGE_URL } from "../support/chromium.ts";
import { openWorkplace, type Workplace } from "../support/command.ts";
import { freePort } from "../support/mosquitto.ts";
import { block, robotsAt } from "../support/scenarios.ts";
import { mean, median, row } from "./table.ts";

const ROBOTS = 500;
const SECONDS = 10;

/** An event of Chromium's trace. Its start, its length and its thread's own time are in microseconds. */
interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  dur?: number;
  tdur?: number;
}

export async function benchDashboard(): Promise<void> {
  const starts = block([0.5, 0.5], 25, 20, 0.7);
  const goals = starts.map(([x, y]) => [x + 2.45 + 0.2 * Math.sin(y), y + 1.05]);
  const place = openWorkplace({ "crowd.json": { map: { size: [21, 16] }, robots: robotsAt(starts), goals } });
  try {
    const made = await place.run("sim", "crowd.json", "--record", "crowd.mcap");
    if (made.code !== 0) throw new Error(made.stderr);
    await timePage(await place.start("replay", "crowd.mcap").says(PAGE_URL));
    await stallPages(place);
  } finally {
    await place.close();
  }
}

/** Chromium's own trace gives the time of every script that the page runs. Each counts for the picture that follows it. */
async function timePage(url: string): Promise<void> {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
    await page.goto(url);
    await page.locator("#clock", { hasText: "/" }).waitFor();
    const end = Number(await page.locator("#slider").getAttribute("max"));
    await page.locator("#slider").fill(String(Math.floor(end - SECONDS - 5)));
    await page.locator("#play").click();
    await sleep(1000);
    await browser.startTracing(page, { categories: ["devtools.timeline", "v8.execute"] });
    await sleep(SECONDS * 1000);
    const { traceEvents }: { traceEvents: TraceEvent[] } = JSON.parse(String(await browser.stopTracing()));
    const scripts = traceEvents
      .filter(({ name, dur }) => dur && /^(FunctionCall|RunMicrotasks)$/.test(name))
      .sort((a, b) => a.ts - b.ts);
    const { pid, tid } = scripts[0];
    const pictures = traceEvents
      .filter((event) => event.name === "PrePaint" && event.pid === pid && event.tid === tid)
      .map(({ ts }) => ts)
      .sort((a, b) => a - b);
    const costs = pictures.map(() => 0);
    let busyUntil = 0;
    for (const { ts, dur = 0, tdur = dur } of scripts) {
      const picture = pictures.findIndex((time) => time > ts);
      if (ts >= busyUntil && picture >= 0) costs[picture] += tdur / 1000;
      busyUntil = Math.max(busyUntil, ts + dur);
    }
    costs.sort((a, b) => a - b);
    row(
      `script time a frame, ms, mean (${ROBOTS} moving robots, ${costs.length} frames)`,
      mean(costs),
      16,
      "frame, mean",
    );
    row("  99th percentile", costs[Math.floor(0.99 * costs.length)], 16, "frame, 99th percentile");
    row("  worst", costs[costs.length - 1]);
  } finally {
    await browser.close();
  }
}

/** A station with a tracker's 500 robots, without and then with pages that have asked for a frame and never read it. */
async function stallPages(place: Workplace): Promise<void> {
  const mqttPort = await freePort();
  const station = place.start("station", "--http-port", 0, "--mqtt-port", mqttPort);
  const { origin, port } = new URL(await station.says(PAGE_URL));
  const { token } = JSON.parse(readFileSync(join(place.folder, ".giveway/fleet/secrets.json"), "utf8"));
  const tracker = await connectAsync(`mqtt://127.0.0.1:${mqttPort}`);
  const tracking = setInterval(() => {
    for (let robot = 0; robot < ROBOTS; robot++) {
      tracker.publish(
        topicOf("fleet", `r${robot}`, "position"),
        JSON.stringify({ x: robot, y: Math.random(), heading: 0 }),
      );
    }
  }, 333);
  const megabytes = () =>
    Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${station.child.pid}/status`, "utf8"))?.[1]) / 1024;
  const watch = async (seconds: number) => {
    const times: number[] = [];
    for (const end = Date.now() + seconds * 1000; Date.now() < end; await sleep(100)) {
      const began = performance.now();
      await (await fetch(`${origin}/api/status`, { headers: { Authorization: `Bearer ${token}` } })).arrayBuffer();
      times.push(performance.now() - began);
    }
    return median(times);
  };
  let pages: Socket[] = [];
  try {
    await watch(3 * SECONDS);
    row("a station's answer, ms, median, with no page", await watch(SECONDS));
    const before = megabytes();
    const request = `GET /page/frame HTTP/1.1\r\nHost: station\r\nAuthorization: Bearer ${token}\r\n\r\n`;
    pages = Array.from({ length: 20 }, () => connect(Number(port), "127.0.0.1").pause());
    for (const page of pages) page.on("error", () => {}).write(request);
    row("  with 20 pages that have stopped reading", await watch(3 * SECONDS));
    row(
      `  its memory's growth in ${3 * SECONDS} s of that, MB (from ${before.toFixed(0)})`,
      megabytes() - before,
      10,
      "station's memory growth",
    );
  } finally {
    clearInterval(tracking);
    for (const page of pages) page.destroy();
    await tracker.endAsync(true);
  }
}
