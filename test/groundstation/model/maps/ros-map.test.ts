import { expect, test } from "vitest";
import { FreeSpace } from "../../../../groundstation/model/maps/free-space.ts";
import { readMapFile } from "../../../../groundstation/model/maps/read-map.ts";
import { draw, faultOf, write, writeRosMap } from "./fixtures.ts";

const SHADES = "P2 7 1 255  0 49 50 204 205 206 255";

test.each([
  ["the usual thresholds", {}, "#####.."],
  ["a threshold that makes 205 free", { free_thresh: 0.25 }, "###...."],
  ["a pixel exactly on the threshold", { free_thresh: 0.2 }, "####..."],
  ["negate as a number", { negate: 1 }, "..#####"],
  ["negate as a boolean", { negate: true }, "..#####"],
  ["occupied winning over free", { occupied_thresh: 0.1, free_thresh: 0.9 }, "######."],
  ["scale mode, where 0.01% rounds to 0", { mode: "Scale" }, "####..."],
  ["scale mode over the whole range", { mode: "scale", free_thresh: 0, occupied_thresh: 1 }, "######."],
  ["raw mode", { mode: "raw" }, ".######"],
  ["a key of another tool", { height: 1 }, "#####.."],
])("classifies pixels with %s", (_, keys, row) => {
  expect(draw(readMapFile(writeRosMap(SHADES, keys)))).toEqual([row]);
});

test("the image's top row has the highest y", () => {
  expect(draw(readMapFile(writeRosMap("P2 2 2 255  0 255  255 255")))).toEqual(["..", "#."]);
});

test("the origin is the pose of the image's lower left corner", () => {
  const map = readMapFile(writeRosMap("P2 2 2 255  0 0  0 255", { origin: [10, 20, Math.PI / 2] }));
  expect(map).toMatchObject({ cell: 0.5, origin: [10, 20], yaw: Math.PI / 2 });
  const space = new FreeSpace(map);
  expect([space.contains(9.75, 20.75), space.contains(10.75, 20.25)]).toEqual([true, false]);
});

test("the image's path may be absolute", () => {
  const image = write("elsewhere/one.pgm", "P2 1 1 1 1");
  expect(draw(readMapFile(writeRosMap("", { image })))).toEqual(["."]);
});

test.each([
  [{ image: "gone.pgm" }, "ros.yaml:1: image: gone.pgm: no such file"],
  [{ image: "ros.yaml" }, "the image must be a PGM (P2 or P5) or a PNG"],
  [{ resolution: 0 }, "ros.yaml:2: resolution: must be at least 0.0001, not 0"],
  [{ origin: [0, 0] }, "ros.yaml:3: origin: must be [x, y, yaw], not a list of 2"],
  [{ free_thresh: undefined }, "free_thresh: missing; it must be a number"],
  [{ free_thresh: 25 }, "ros.yaml:6: free_thresh: must be at most 1, not 25"],
  [{ mode: "binary" }, 'mode: must be trinary, scale or raw, not "binary"'],
  [{ mode: "raw", negate: 1 }, "ros.yaml:4: negate: ambiguous in raw mode"],
  [{ free_thresh: 0 }, "ros.yaml: no cell of the map is free"],
])("refuses %j", (keys, message) => {
  expect(faultOf(() => readMapFile(writeRosMap(SHADES, keys)))).toContain(message);
});

test("refuses a cell size, a bare image and other kinds of file", () => {
  expect(faultOf(() => readMapFile(writeRosMap(SHADES), 1))).toContain('leave out "cell"');
  expect(faultOf(() => readMapFile("lab.pgm"))).toContain("give the ROS map's YAML file");
  expect(faultOf(() => readMapFile("lab.svg"))).toContain("must be a MovingAI .map");
});
