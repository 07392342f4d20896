import { expect, onTestFinished, test, vi } from "vitest";
import { parseScenario } from "../../../groundstation/model/scenario/load.ts";
import { planMission } from "../../../groundstation/planning/plan-mission.ts";
import { buildFleet } from "../../../groundstation/robots/fleet/load.ts";
import { topicOf } from "../../../groundstation/robots/wire.ts";
import { Camera } from "../../../groundstation/simulation/simulator/camera.ts";
import { simulate } from "../../../groundstation/simulation/simulator/simulate.ts";
import { Reporter } from "../../../groundstation/tracking/reporter.ts";
import { Tracker } from "../../../groundstation/tracking/tracker.ts";
import { cv, laid, lens, render } from "../../support/floor-camera.ts";

const ANCHORS = { 40: [0.1, 0.1], 41: [0.8, 0.1], 42: [1.5, 0.1], 43: [1.5, 1.1], 44: [0.8, 1.1], 45: [0.1, 1.1] };
const OPTICS = { from: [0.6, 0.2, 1.6], at: [0.8, 0.6], spin: Math.PI, focal: 480, k1: -0.1, width: 640, height: 480 };
/** Seconds: the camera's delay, and the tracker's work. */
const [DELAY, WORK] = [0.08, 0.02];

test("the station and the firmware finish a mission on rendered pictures alone, under a camera that is bumped", async () => {
  const robots = [
    { id: "r1", start: [0.3, 0.35], goal: [1.3, 0.85] },
    { id: "r2", start: [0.3, 0.85], goal: [1.3, 0.35], heading: 2 },
    { id: "r3", start: [0.8, 0.3], goal: [0.8, 1.05] },
  ];
  const { camera: setup } = buildFleet({
    file: "fleet.yaml",
    data: {
      camera: { height: 1.6, delay: DELAY, anchors: ANCHORS },
      robots: robots.map(({ id }, at) => ({ id, marker: at + 1, markerHeight: 0.08 })),
    },
  });
  const [tracker, reporter, problems] = [new Tracker(cv, setup), new Reporter(setup), new Set()];
  let [frames, drivingFor] = [0, 0];
  const capture = vi.spyOn(Camera.prototype, "capture").mockImplementation(function (time) {
    if (frames++ % 2 > 0) return;
    if (this.bodies.some(({ speed }) => speed > 0.1)) drivingFor++;
    const worn = this.bodies.map(({ x, y, heading, speed }, at) => {
      const blur = [Math.cos(heading), Math.sin(heading), 0].map((share) => (share * speed) / 30);
      return { id: at + 1, x, y, heading, z: 0.08, side: 0.08, blur };
    });
    const camera = lens(drivingFor > 15 ? { ...OPTICS, at: [0.84, 0.57] } : OPTICS);
    const reading = tracker.read(render(camera, [...laid(ANCHORS, 0.09), ...worn], { seed: frames }), time + DELAY);
    for (const problem of reading.problems) problems.add(problem);
    const sent = time + DELAY + WORK;
    this.clock.at(sent, () => {
      for (const [id, json] of reporter.report(reading, time + DELAY, sent))
        this.bus.publish(topicOf("sim", id, "position"), Buffer.from(json));
    });
  });
  onTestFinished(() => capture.mockRestore());

  const outcome = await simulate(planMission(parseScenario({ map: { size: [1.6, 1.2] }, robots })));
  expect(outcome.failure).toBeUndefined();
  expect(outcome.arrived).toBe(3);
  expect(outcome.minClearance).toBeGreaterThan(0.02);
  expect([...problems]).toContain("the camera has moved, and was solved anew");
});
