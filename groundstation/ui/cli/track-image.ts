import { showPoint, warn } from "../../base/errors.ts";
import { rounded } from "../../base/rounded.ts";
import type { Fleet } from "../../robots/fleet/fleet.ts";
import { loadOpenCv } from "../../tracking/frames/open-cv-node.ts";
import { readPicture } from "../../tracking/frames/picture-file.ts";
import { type Reading, Tracker } from "../../tracking/tracker.ts";

export async function runTrackImage(file: string, { camera }: Fleet, isJson = false): Promise<void> {
  const frame = readPicture(file);
  const reading = new Tracker(await loadOpenCv(), camera).read(frame, 0);
  const { robots, unseen, problems, markers, calibration } = reading;
  for (const problem of problems)
    (calibration ? warn : (text: string) => console.error(`error: ${text}`))(`${file}: ${problem}`);
  for (const { id, cause } of unseen) if (!problems.includes(cause)) warn(`${file}: robot ${id}: ${cause}`);
  process.exitCode = calibration ? 0 : 1;
  if (isJson) return console.log(JSON.stringify(jsonOf(reading)));
  console.log(
    `Markers in view: ${
      markers
        .map(({ id }) => id)
        .sort((a, b) => a - b)
        .join(", ") || "none"
    }`,
  );
  if (calibration) console.log(describeReading(reading));
  for (const { id, x, y, heading } of robots)
    console.log(`  ${id}  at ${showPoint([x, y])}, heading ${heading.toFixed(3)}`);
}

export const describeReading = ({ robots, unseen, calibration }: Reading): string =>
  `Tracking ${robots.length} of ${robots.length + unseen.length} robots. The calibration's error is ${(1000 * (calibration?.error ?? NaN)).toFixed(1)} mm.`;

export const jsonOf = ({ robots, unseen, problems, markers, calibration }: Reading): object => ({
  ok: calibration !== undefined,
  ...(!calibration && { error: problems.join("; ") }),
  robots: robots.map(({ id, x, y, heading }) => ({
    id,
    x: rounded(x, 5),
    y: rounded(y, 5),
    heading: rounded(heading, 5),
  })),
  unseen: unseen.map(({ id, cause }) => ({ id, cause })),
  problems,
  calibrationError: calibration ? rounded(calibration.error, 5) : null,
  markers: markers.map(({ id, corners }) => ({
    id,
    corners: corners.map((corner) => corner.map((value) => rounded(value, 2))),
  })),
});
