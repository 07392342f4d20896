// The tracker's accuracy, speed and memory.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { distance } from "../../groundstation/base/geometry/distance.ts";
import type { Point } from "../../groundstation/base/geometry/point.ts";
import { buildFleet, loadFleet } from "../../groundstation/robots/fleet/load.ts";
import { meanOf } from "../../groundstation/tracking/detection/frame.ts";
import { readPicture } from "../../groundstation/tracking/frames/picture-file.ts";
import { Tracker } from "../../groundstation/tracking/tracker.ts";
import { cv, drawScene, EIGHT, FOUR, render, worstOf } from "../support/floor-camera.ts";
import { mean, row } from "./table.ts";

const [VIEWS, FRAMES, WARM_UP] = [100, 10_000, 500];

const trackerOf = (data: object): Tracker => new Tracker(cv, buildFleet({ file: "fleet.yaml", data }).camera);

export async function benchTracker(): Promise<void> {
  for (const [name, anchors] of Object.entries({ eight: EIGHT, four: FOUR })) {
    const results = Array.from({ length: VIEWS }, (_, seed) => {
      const { camera, markers, options, fleet, robots } = drawScene(seed + 1, { anchors });
      const tracker = trackerOf(fleet);
      const reading = tracker.read(render(camera, markers, options), 0);
      tracker.close();
      return { ...worstOf(reading.robots, robots), missed: reading.unseen.length };
    });
    const worst = (key: "metres" | "degrees" | "missed"): number => Math.max(...results.map((result) => result[key]));
    row(`${VIEWS} views with ${name} anchors: worst error, mm`, 1000 * worst("metres"), 5, `${name}, mm`);
    row("  degrees", worst("degrees"), 2, `${name}, degrees`);
    row("  most robots missed in a view", worst("missed"), 0, `${name}, missed`);
  }

  // Twelve robots turn and drive in small circles, among eight anchors.
  const { camera, markers, options, fleet } = drawScene(1);
  const frames = Array.from({ length: 30 }, (_, seed) => {
    const turn = (2 * Math.PI * seed) / 30;
    const moved = markers.map((marker) =>
      marker.id < 40
        ? {
            ...marker,
            x: marker.x + 0.03 * Math.cos(turn),
            y: marker.y + 0.03 * Math.sin(turn),
            heading: marker.heading + turn,
          }
        : marker,
    );
    return render(camera, moved, { ...options, seed });
  });
  setFlagsFromString("--expose-gc");
  const megabytes = (): number => {
    runInNewContext("gc")();
    const { heapUsed, external } = process.memoryUsage();
    return (heapUsed + external) / 1e6;
  };
  const tracker = trackerOf(fleet);
  const times = new Float64Array(FRAMES);
  let [before, missed] = [0, 0];
  for (let frame = -WARM_UP; frame < FRAMES; frame++) {
    if (frame === 0) before = megabytes();
    const began = performance.now();
    missed += tracker.read(frames[(frame + WARM_UP) % frames.length], frame / 30).unseen.length;
    if (frame >= 0) times[frame] = performance.now() - began;
  }
  row(`20 markers at 1280 x 720: ms a frame, mean of ${FRAMES}`, mean([...times]), 20, "ms a frame");
  row("  99th percentile", times.toSorted()[0.99 * FRAMES]);
  row("  poses missed", missed);
  row("  growth of the heap and of WebAssembly's memory, MB", megabytes() - before, 2, "growth");
}

export async function benchPhotographs(data: string): Promise<void> {
  const path = (name: string): string => join(data, "markers", name);
  const truth = readFileSync(path("floor.csv"), "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => {
      const [id, x, y, heading] = line.slice(1).split(",").map(Number);
      return { id, x, y, heading };
    });
  const { robots, unseen } = new Tracker(cv, loadFleet(path("floor.yaml")).camera).read(
    readPicture(path("floor.png")),
    0,
  );
  row("floor.png: worst error, mm", 1000 * worstOf(robots, truth).metres, 5, "floor, mm");
  row("  degrees", worstOf(robots, truth).degrees, 2, "floor, degrees");
  row("  robots missed", unseen.length, 0, "floor, missed");

  const expected: Record<string, { dictionary: string; markers: { id: number; corners: Point[] }[] }> = JSON.parse(
    readFileSync(path("expected.json"), "utf8"),
  );
  for (const [family, dictionary, allowed] of [
    ["aruco-6x6", "DICT_6X6_250", 0],
    ["apriltag-36h11", "DICT_APRILTAG_36h11", 9],
  ] as const) {
    let [all, missed, wrong] = [0, 0, 0];
    for (const [file, { markers }] of Object.entries(expected).filter(
      ([, picture]) => picture.dictionary === dictionary,
    )) {
      const found = trackerOf({ camera: { markers: family } }).read(readPicture(path(file)), 0).markers;
      all += markers.length;
      missed += markers.filter(
        ({ id, corners }) => !found.some((one) => one.id === id && distance(meanOf(one.corners), meanOf(corners)) < 4),
      ).length;
      wrong += found.filter(({ id }) => markers.every((marker) => marker.id !== id)).length;
    }
    row(`${family}: missed of ${all}`, missed, allowed, `${family}, missed`);
    row("  ids that are not in the picture", wrong, 0, `${family}, wrong`);
  }
}
