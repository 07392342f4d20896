import fc from "fast-check";
import { describe, expect, onTestFinished, test } from "vitest";
import { buildFleet } from "../../../groundstation/robots/fleet/load.ts";
import { straighten } from "../../../groundstation/tracking/straighten.ts";
import { Tracker } from "../../../groundstation/tracking/tracker.ts";
import { cv, drawScene, EIGHT, FOUR, laid, lens, render, worstOf } from "../../support/floor-camera.ts";

function trackerOf(fleet) {
  const tracker = new Tracker(cv, buildFleet({ file: "fleet.yaml", data: fleet }).camera);
  onTestFinished(() => tracker.close());
  return tracker;
}

function expectRight({ robots }, truth, count = truth.length) {
  const { metres, degrees } = worstOf(robots, truth);
  expect([robots.length, metres < 0.005 || metres, degrees < 2 || degrees]).toEqual([count, true, true]);
}

/** A tracker before a scene. `see` shows it the next frame, with some things changed. */
function watching({ seed = 3, anchors = EIGHT, camera: keys = {}, robots } = {}) {
  const scene = drawScene(seed, { anchors, count: 4, smear: 0 });
  const { fleet } = scene;
  const tracker = trackerOf({ ...fleet, camera: { ...fleet.camera, ...keys }, robots: robots ?? fleet.robots });
  let frames = 0;
  const see = ({ markers = scene.markers, camera = scene.camera, seconds = 0.1 } = {}) => {
    frames += seconds * 10;
    return tracker.read(render(camera, markers, { ...scene.options, seed: frames }), frames / 10);
  };
  const without = (...ids) => scene.markers.filter(({ id }) => !ids.includes(id));
  const moving = (id, changes) =>
    scene.markers.map((marker) => (marker.id === id ? { ...marker, ...changes(marker) } : marker));
  return { ...scene, tracker, see, without, moving };
}

test.each([
  ["aruco-4x4", "eight", 8],
  ["aruco-4x4", "four", 8],
  ["aruco-5x5", "eight", 1],
  ["aruco-6x6", "eight", 1],
  ["apriltag-36h11", "eight", 2],
])(
  "one slanted, distorted and blurred picture gives every robot within 5 mm and 2°, with %s and %s anchors",
  (family, count, numRuns) => {
    fc.assert(
      fc.property(fc.noBias(fc.nat()), (seed) => {
        const { camera, markers, options, fleet, robots } = drawScene(seed, {
          family,
          anchors: count === "four" ? FOUR : EIGHT,
        });
        const reading = trackerOf(fleet).read(render(camera, markers, options), 0);
        expect(reading.problems).toEqual([]);
        expectRight(reading, robots);
        expect(reading.markers).toHaveLength(markers.length);
      }),
      { numRuns },
    );
  },
);

test("a marker's own height, offset and turn give the axle's pose", () => {
  const mount = { markerHeight: 0.2, markerOffset: [0.04, -0.02], markerTurn: 0.5 };
  const { see, moving, robots } = watching({ robots: [{ id: "r1", marker: 1, ...mount }] });
  const markers = moving(1, ({ x, y, heading }) => ({
    x: x + 0.04 * Math.cos(heading) + 0.02 * Math.sin(heading),
    y: y + 0.04 * Math.sin(heading) - 0.02 * Math.cos(heading),
    heading: heading + 0.5,
    z: 0.2,
  }));
  expectRight(see({ markers }), robots, 1);
});

test("it learns its noise, and straightens the floor", () => {
  const { see, tracker, camera, markers, options } = watching();
  let reading = see();
  expect(reading.noise).toBeUndefined();
  for (let frame = 0; frame < 14; frame++) reading = see();
  expect(reading.noise.position).toSatisfy((metres) => metres > 1e-5 && metres < 5e-4);
  expect(reading.calibration.error).toBeLessThan(0.003);
  const { width, rgba } = straighten(render(camera, markers, options), tracker.view, [0, 0, 3, 2]);
  const flat = { width, height: rgba.length / 4 / width, grey: rgba.filter((_, at) => at % 4 === 0) };
  const { corners } = trackerOf({})
    .read(flat, 0)
    .markers.find(({ id }) => id === 45);
  const centre = [0, 1].map((axis) => ((corners[0][axis] + corners[2][axis]) / 2 + 0.5) * (3 / width));
  expect(centre).toEqual([expect.closeTo(1.5, 2), expect.closeTo(2 - 1.9, 2)]);
});

describe("never a wrong position", () => {
  const bumped = ({ optics }, by) => lens({ ...optics, at: [optics.at[0] + by, optics.at[1]] });

  test.each([0.003, 0.01, 0.08])("a camera that is bumped by %f m is solved anew", (by) => {
    const scene = watching();
    for (let frame = 0; frame < 3; frame++) scene.see();
    const reading = scene.see({ camera: bumped(scene, by) });
    expectRight(reading, scene.robots);
    if (by >= 0.01) expect(reading.problems).toEqual(["the camera has moved, and was solved anew"]);
  });

  test("a camera that turns about an anchor is noticed", () => {
    const scene = watching({ anchors: FOUR });
    scene.see();
    const turn = (marker) => ({
      ...marker,
      x: marker.x - 0.01 * (marker.y - 0.1),
      y: marker.y + 0.01 * (marker.x - 0.1),
      heading: marker.heading + 0.01,
    });
    expectRight(scene.see({ markers: scene.markers.map(turn) }), scene.robots);
  });

  test("covered anchors do no harm, until a bump could not be noticed or solved", () => {
    const scene = watching({ anchors: FOUR });
    const { see, without, robots } = scene;
    see();
    for (const covered of [[40], [40, 44]])
      expect(see({ markers: without(...covered) })).toSatisfy(
        (reading) => !expectRight(reading, robots) && reading.problems.length === 0,
      );
    expect(see({ markers: without(40, 42, 44) })).toMatchObject({
      robots: [],
      problems: [expect.stringMatching(/too few anchors are in view.*40, 42, 44/)],
    });
    const camera = bumped(scene, 0.03);
    expect(see({ camera, markers: without(40) })).toMatchObject({
      robots: [],
      problems: [expect.stringMatching(/camera has moved, and too few anchors/)],
    });
    expectRight(see({ camera }), robots);
  });

  test("an anchor that is kicked is named, and moves no robot", () => {
    const { see, moving, robots } = watching({ anchors: FOUR });
    see();
    const markers = moving(42, ({ x }) => ({ x: x - 0.04 }));
    expectRight(see({ markers }), robots);
    const reading = see({ markers, seconds: 1.5 });
    expectRight(reading, robots);
    expect(reading.problems).toEqual(["anchor 42 has been moved; put it back, or measure it again"]);
  });

  test("a kicked anchor is not forgotten at a bump", () => {
    const scene = watching({ anchors: FOUR });
    const { see, moving, robots } = scene;
    see();
    const markers = moving(42, ({ y }) => ({ y: y + 0.03 }));
    for (const seconds of [0.1, 1.5]) see({ markers, seconds });
    const camera = bumped(scene, 0.01);
    expect(see({ camera, markers })).toMatchObject({
      robots: [],
      problems: expect.arrayContaining([expect.stringContaining("anchor 42 has been moved")]),
    });
    expectRight(see({ camera }), robots);
  });

  test.each([
    ["four", FOUR],
    ["eight", EIGHT],
  ])("with %s anchors, one that lay wrong from the start is taken up once it is put right", (_, anchors) => {
    const { see, moving, robots } = watching({ anchors });
    expect(see({ markers: moving(42, ({ x }) => ({ x: x - 0.2 })) }).problems).toEqual([
      expect.stringContaining("anchor 42 is given as"),
    ]);
    see({ seconds: 1 });
    const reading = see();
    expectRight(reading, robots);
    expect(reading.problems).toEqual([]);
  });

  test("no sequence of creep, bumps and covered anchors moves a robot by a centimetre", () => {
    const step = fc.record({
      aside: fc.constantFrom(0, 0.0012, 0.0012, 0.0012, 0.02),
      spin: fc.constantFrom(0, 0, 0.001, 0.004),
      covered: fc.subarray([40, 41, 42, 43, 44, 45, 46, 47], { maxLength: 6 }),
    });
    fc.assert(
      fc.property(fc.array(step, { minLength: 12, maxLength: 12 }), (steps) => {
        const { see, optics, without, robots } = watching();
        const now = { ...optics, at: [...optics.at] };
        see();
        for (const { aside, spin, covered } of steps) {
          now.at[0] += aside;
          now.spin += spin;
          const reading = see({ camera: lens(now), markers: without(...covered), seconds: 0.3 });
          expect(worstOf(reading.robots, robots).metres).toBeLessThan(0.01);
        }
        expectRight(see({ camera: lens(now), seconds: 1 }), robots);
      }),
      { numRuns: 5 },
    );
  });

  test("a spare card is not taken for a robot that is hidden, and is forgotten once it is gone", () => {
    const { see, markers, without, robots } = watching();
    const spare = { id: 1, x: 0.8, y: 0.1, heading: 0 };
    see();
    see({ markers: [...markers, spare] });
    for (const seconds of [1, 1.5, 1.5, 0.1, 0.1, 0.1, 0.1])
      expectRight(see({ markers: [...without(1), spare], seconds }), robots, 3);
    see({ seconds: 4 });
    expect([1, 2, 3].map(() => see().robots.length).at(-1)).toBe(4);
  });

  test.each([1, 40])("neither of two markers with the id %i counts", (id) => {
    const { see, markers, robots } = watching();
    const reading = see({ markers: [...markers, { id, x: 0.8, y: 0.1, heading: 0 }] });
    expectRight(reading, robots, id === 1 ? 3 : 4);
    expect([...reading.problems, ...reading.unseen.map(({ cause }) => cause)]).toEqual([
      `two markers in view have the id ${id}; take one away`,
    ]);
  });

  test.each([
    ["jumps", () => ({ x: 0.8, y: 0.1 })],
    ["turns round", ({ heading }) => ({ heading: heading + Math.PI })],
  ])("a marker that %s is believed only when it stays", (_, change) => {
    const { see, moving, robots } = watching();
    see();
    const markers = moving(2, change);
    expect(see({ markers }).unseen).toEqual([{ id: "r2", cause: expect.stringContaining("its marker, 2, jumped") }]);
    expectRight(see(), robots);
    expect([1, 2, 3, 4].map(() => see({ markers }).robots.length)).toEqual([3, 3, 3, 4]);
  });

  test("a picture that does not change is not new, and then counts as frozen", () => {
    const { tracker, camera, markers, options } = watching();
    const read = (time) => tracker.read(render(camera, markers, options), time);
    expect([read(0).isNew, read(0.1).isNew]).toEqual([true, false]);
    expect(read(1.2)).toMatchObject({ isNew: false, robots: [], problems: [expect.stringContaining("frozen")] });
  });

  test("a robot far outside the anchors gets no position", () => {
    const huddled = { 40: [0.1, 0.1], 41: [0.4, 0.1], 42: [0.4, 0.4], 43: [0.1, 0.4] };
    const { see } = watching({ anchors: huddled });
    const reading = see({ markers: [...laid(huddled), { id: 1, x: 2.6, y: 1.7, heading: 0, z: 0.08 }] });
    expect(reading.robots).toEqual([]);
    expect(reading.unseen[0].cause).toContain("the anchors do not fix its place");
  });

  test("one mistyped measurement among eight is named and left out", () => {
    fc.assert(
      fc.property(
        fc.nat(),
        fc.constantFrom(...Object.keys(EIGHT)),
        fc.constantFrom(0.05, -0.1, 0.9, 27),
        fc.nat(1),
        (seed, id, slip, axis) => {
          const anchors = { ...EIGHT, [id]: EIGHT[id].with(axis, EIGHT[id][axis] + slip) };
          const { see, robots } = watching({ seed, camera: { anchors } });
          const reading = see();
          expect(reading.problems).toEqual([
            expect.stringMatching(`^anchor ${id} is given as .* near \\(${EIGHT[id].join(", ")}\\)`),
          ]);
          expectRight(reading, robots);
        },
      ),
      { numRuns: 6 },
    );
  });

  const changed = (anchors, change) => Object.fromEntries(Object.entries(anchors).map(([id, at]) => [id, change(at)]));

  test.each([
    [/most likely anchor 44 is given as \(2.9, 1.6\)/, { anchors: { ...FOUR, 44: [2.9, 1.6] } }],
    [/too few anchors: .* has 3/, { anchors: { 40: EIGHT[40], 42: EIGHT[42], 44: EIGHT[44] } }],
    [/lie in a line/, { anchors: { 40: [0.1, 0.1], 41: [1.5, 0.1], 42: [2.9, 0.1], 43: [2, 0.11] } }],
    [/mirrored/, { anchors: changed(EIGHT, ([x, y]) => [x, 2 - y]) }],
    [/do not fit together/, { anchors: { ...EIGHT, 40: EIGHT[41], 41: EIGHT[40] } }],
    [/in metres/, { anchors: changed(EIGHT, (at) => at.map((metres) => 100 * metres)) }],
    [/height/, { height: 23 }],
    [/height is missing/, { height: undefined }],
    [/no aruco-6x6 marker is in view/, { markers: "aruco-6x6" }],
  ])("nothing is tracked, and it says %s", (message, camera) => {
    const reading = watching({ camera }).see();
    expect(reading).toMatchObject({ robots: [], problems: expect.arrayContaining([expect.stringMatching(message)]) });
    expect(reading.calibration).toBeUndefined();
  });
});
