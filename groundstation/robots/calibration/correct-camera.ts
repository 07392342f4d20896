import { wrap } from "../../../planner-core/math.ts";
import { rounded } from "../../base/rounded.ts";
import type { CameraSetup } from "../fleet/camera.ts";
import type { CameraKeys, MarkerKeys } from "../fleet/camera-keys.ts";
import { type TrackerErrors, turned } from "./measure-tracker.ts";

/** Another tracker's errors are named from these metres, radians and seconds on. */
const NOTED = { offset: 0.005, turn: 0.035, lateness: 0.03 };

export interface CameraCorrection {
  robot: MarkerKeys;
  camera: CameraKeys;
  lines: string[];
}

function describeMount([forward, left]: readonly number[], turn: number): string {
  const part = (metres: number, plus: string, minus: string): string =>
    `${Math.abs(1000 * metres).toFixed(0)} mm ${metres < 0 ? minus : plus}`;
  const degrees = `${Math.abs((180 * turn) / Math.PI).toFixed(1)}° to the ${turn < 0 ? "right" : "left"}`;
  return `${part(forward, "ahead of", "behind")} the axle's middle and ${part(left, "to its left", "to its right")}, and is turned ${degrees}`;
}

/** The keys that take a tracker's errors away. Only Giveway's own tracker reads them, so another's are just told. */
export function correctCamera(
  { offset, turn, lateness }: TrackerErrors,
  id: string,
  setup: CameraSetup,
): CameraCorrection {
  const worn = setup.worn.find(({ robot }) => robot === id);
  const lines: string[] = [];
  if (!worn) {
    if (Math.hypot(...offset) > NOTED.offset || Math.abs(turn) > NOTED.turn)
      lines.push(`The tracker's point is ${describeMount(offset, turn)}. Correct that in the tracker.`);
    if (lateness !== undefined && Math.abs(lateness) > NOTED.lateness)
      lines.push(
        `${lateness > 0 ? "Add" : "Take"} ${Math.abs(lateness).toFixed(2)} s ${lateness > 0 ? "to" : "from"} the tracker's age, or trackerDelay if it gives none.`,
      );
    return { robot: {}, camera: {}, lines };
  }
  // The poses had the old keys in them already.
  const [forward, left] = turned(worn.offset, turn).map((old, axis) => rounded(old + offset[axis], 4));
  const markerTurn = rounded(wrap(worn.turn + turn), 3);
  const delay = lateness === undefined ? undefined : rounded(Math.min(2, Math.max(0, setup.delay + lateness)), 3);
  lines.push(
    `The marker is ${describeMount([forward, left], markerTurn)}.`,
    delay === undefined
      ? "The camera's delay was not measured, as the robot's answers came too slowly."
      : `The camera's delay is ${delay.toFixed(2)} s.`,
  );
  return { robot: { markerOffset: [forward, left], markerTurn }, camera: delay === undefined ? {} : { delay }, lines };
}
