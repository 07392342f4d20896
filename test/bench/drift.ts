// How closely a calibrated robot keeps to its route, when its parts are not quite as calibrated.

import { Random } from "../../groundstation/base/random.ts";
import { buildForBoard } from "../../groundstation/robots/build/boards.ts";
import { calibrate } from "../../groundstation/robots/calibration/calibrate.ts";
import { type CompiledBundle, compile } from "../../groundstation/robots/espruino/sandbox.ts";
import type { Hardware } from "../../groundstation/robots/fleet/hardware.ts";
import { type Course, type Drive, hardwareOf, routeThrough, TOUR, Track } from "../boards/track.ts";
import { calibrationRig } from "../groundstation/robots/calibration/calibration-rig.ts";
import { type Build, buildOf } from "../support/drivetrain.ts";
import { median, row } from "./table.ts";

const ROBOTS = 20;
const ROUTES = { "1 m straight": routeThrough([[1]]), "3 m with bends and two turns": TOUR };

/** A chassis of the common kit, whose wheels differ by a deviation of 0.2% each. */
function kitRobot(position: Hardware["position"], random: Random): Build {
  const build = { ...buildOf(hardwareOf({ position })), track: 0.13, slip: 0.005 };
  build.motorLag *= random.between(0.8, 1.25);
  for (const wheel of [build.left, build.right]) {
    wheel.deadBand = random.between(0.15, 0.3);
    wheel.topSpeed *= random.between(0.925, 1.075);
    wheel.diameter *= 1 + random.normal(0.002);
  }
  return build;
}

async function drive(
  program: CompiledBundle,
  position: Hardware["position"],
  route: Course,
  seed: number,
): Promise<Drive> {
  const random = new Random(seed);
  const build = kitRobot(position, random);
  const { rig, guide } = calibrationRig(hardwareOf({ position }), build, position !== "encoders", seed);
  const { keys } = await calibrate(hardwareOf({ position }), rig, guide);
  const battery = random.between(0.8, 1.15);
  for (const wheel of [build.left, build.right]) wheel.topSpeed *= battery;
  const track = new Track(hardwareOf({ position, ...keys }), (settings) => Object.assign(settings, build), seed);
  return (await track.boot(program)).drive(route);
}

export async function benchDrift(): Promise<void> {
  const program = compile(await buildForBoard("esp32"));
  for (const position of ["camera", "both", "encoders"] as const) {
    for (const [name, route] of Object.entries(ROUTES)) {
      const drives: Drive[] = [];
      for (let seed = 1; seed <= ROBOTS; seed++) drives.push(await drive(program, position, route, seed));
      const centimetres = drives.map(({ worst, miss }) => 100 * Math.max(worst, miss));
      row(`${position}, ${name}: cm off the route, median of ${ROBOTS}`, median(centimetres));
      row("  worst", Math.max(...centimetres), position === "encoders" ? undefined : 2, `${position}, ${name}, worst`);
      row(
        "  robots that did not arrive",
        drives.filter(({ state }) => state !== "arrived").length,
        0,
        `${position}, ${name}, not arrived`,
      );
    }
  }
}
