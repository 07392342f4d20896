import fc from "fast-check";
import { expect, test } from "vitest";
import { watchBacklog } from "../../../../groundstation/tracking/frames/backlog.ts";
import { readPgmStream } from "../../../../groundstation/tracking/frames/pgm-stream.ts";
import { videoSource } from "../../../../groundstation/tracking/frames/source.ts";
import { write } from "../../model/maps/fixtures.ts";

test("a stream of pictures is read whole, however it is cut", () => {
  const picture = fc.tuple(fc.integer({ min: 1, max: 9 }), fc.integer({ min: 1, max: 9 }), fc.nat(255));
  fc.assert(
    fc.property(fc.array(picture), fc.integer({ min: 1, max: 99 }), (pictures, cut) => {
      const frames = pictures.map(([width, height, level]) => ({
        width,
        height,
        grey: new Uint8Array(width * height).fill(level),
      }));
      const bytes = Buffer.concat(
        frames.flatMap(({ width, height, grey }) => [Buffer.from(`P5\n${width} ${height}\n255\n`), grey]),
      );
      const read = [];
      const take = readPgmStream((frame) => read.push(frame));
      for (let at = 0; at < bytes.length; at += cut) take(bytes.subarray(at, at + cut));
      expect(read).toEqual(frames);
    }),
  );
  expect(() => readPgmStream(() => {})(Buffer.from("P5\n99999 99999\n255\n"))).toThrow("too large");
});

test.each([
  ["linux", undefined, "/dev/video0", "-f v4l2 -video_size 640x480 -i /dev/video0"],
  ["linux", "2", "/dev/video2", "-i /dev/video2"],
  ["darwin", undefined, "camera 0", "-f avfoundation -framerate 30 -video_size 640x480 -i 0:none"],
  ["win32", "USB Camera", "USB Camera", "-f dshow -video_size 640x480 -i video=USB Camera"],
  ["linux", "rtsp://me:p@ss@cam/1?key=2", "rtsp://cam/1", "-rtsp_transport tcp -i rtsp://me:p@ss@cam/1?key=2"],
])("on %s, the source %s is called %s", (platform, given, name, input) => {
  const source = videoSource(given, "640x480", platform);
  expect([source.name, source.input.join(" ").slice(-input.length), source.isLive]).toEqual([name, input, true]);
});

test("a file is played at its own pace, whatever its name", () => {
  const file = write("-concat:a.mp4", "");
  expect(videoSource(file, "").input).toEqual(["-re", "-i", `file:${file}`]);
  expect(() => videoSource("missing.mp4", "")).toThrow("missing.mp4: no such file");
});

/** Pictures are taken at 15 a second. Gives the ages of those that are used, and the share that is. */
function agesOf(arrivalOf) {
  const isOnTime = watchBacklog();
  const taken = Array.from({ length: 300 }, (_, frame) => frame / 15).filter((time) => !Number.isNaN(arrivalOf(time)));
  const ages = taken.filter((time) => isOnTime(arrivalOf(time))).map((time) => arrivalOf(time) - time);
  return { oldest: Math.max(...ages), share: ages.length / taken.length };
}

test.each([
  ["is steady but for jitter", (time) => time + 0.02 * Math.sin(1000 * time), 0.97],
  ["stalls and rushes at once", (time) => (time > 5 ? Math.max(time, 8) : time), 0.8],
  ["stalls and catches up at twice its pace", (time) => (time > 5 ? Math.max(time, 8 + (time - 5) / 2) : time), 0.6],
  ["loses pictures", (time) => (time > 5 && time < 6 ? Number.NaN : time), 0.95],
  ["slows to a third in poor light", (time) => (time > 5 && Math.round(time * 15) % 3 > 0 ? Number.NaN : time), 0.75],
])("of a stream that %s, no old picture is used", (_, arrivalOf, share) => {
  expect(agesOf(arrivalOf)).toEqual({
    oldest: expect.toSatisfy((age) => age < 0.2),
    share: expect.toSatisfy((used) => used > share),
  });
});
