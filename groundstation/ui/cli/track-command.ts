import { setTimeout as sleep } from "node:timers/promises";
import { systemClock } from "../../base/clock.ts";
import { InputError, MissionError, warn } from "../../base/errors.ts";
import type { Bus } from "../../robots/bus.ts";
import type { Fleet } from "../../robots/fleet/fleet.ts";
import { followFleet } from "../../robots/fleet/follow.ts";
import { loadFleet } from "../../robots/fleet/load.ts";
import { topicOf } from "../../robots/wire.ts";
import { readStationAddress } from "../../station/missions/station-address.ts";
import { connectAs, readBrokerUrl } from "../../station/mqtt/outside-broker.ts";
import { playVideo } from "../../tracking/frames/ffmpeg.ts";
import { type VideoSource, videoSource } from "../../tracking/frames/source.ts";
import { ThreadedTracker } from "../../tracking/frames/threaded-tracker.ts";
import { type Report, Reporter } from "../../tracking/reporter.ts";
import { closeAll, interruption } from "./clean-up.ts";
import { describeReading, jsonOf, runTrackImage } from "./track-image.ts";

export interface TrackFlags {
  fleet?: string;
  image?: string;
  size: string;
  broker?: string;
  ca?: string;
  dryRun?: boolean;
  json?: boolean;
}

/** Seconds: between looks at the fleet file and at what is wrong, without a frame until that is told, and until a camera is tried again. */
const [LOOK, SILENT, RETRY] = [0.25, 1.5, 2];

export async function runTrack(given: string | undefined, flags: TrackFlags): Promise<void> {
  const fleet = loadFleet(flags.fleet);
  if (flags.image !== undefined) {
    if (given !== undefined) throw new InputError("--image reads one picture, and cannot go with a source");
    return runTrackImage(flags.image, fleet, flags.json);
  }
  if (fleet.camera.worn.length === 0)
    throw new InputError(
      `${fleet.file ?? "fleet.yaml"}: no robot has a marker; set the camera up on the dashboard, or give each its marker`,
    );
  const source = videoSource(given, flags.size);
  const bus = flags.dryRun ? undefined : await reachBroker(fleet, flags);
  const cleanUps: (() => unknown)[] = [() => bus?.close()];
  try {
    await trackVideo(source, fleet, bus, flags.json === true, cleanUps);
  } finally {
    await closeAll(cleanUps);
  }
}

function reachBroker(fleet: Fleet, flags: TrackFlags): Promise<Bus> {
  const { broker, embedded, ca } =
    flags.broker === undefined
      ? readStationAddress(fleet)
      : { broker: flags.broker, embedded: undefined, ca: undefined };
  const url = broker ?? embedded ?? (fleet.broker && `mqtt://${fleet.broker.host}:${fleet.broker.port}`);
  if (url === undefined)
    throw new InputError("there is no broker to send to; start giveway station, or give --broker or --dry-run");
  return connectAs("tracker", fleet, readBrokerUrl(url), flags.ca ?? ca);
}

/** Runs until a file ends, or until it is interrupted. */
async function trackVideo(
  source: VideoSource,
  fleet: Fleet,
  bus: Bus | undefined,
  isJson: boolean,
  cleanUps: (() => unknown)[],
): Promise<void> {
  const { now } = systemClock;
  const current = followFleet(fleet, warn);
  const say = isJson ? console.error : console.log;
  let { camera } = fleet;
  let reporter = new Reporter(camera);
  let [lastFrame, lastCount, hasTracked] = [NaN, -1, false];
  /** Why no frames come, if that is known. */
  let failure: string | undefined;
  let told: string[] = [];

  const send = (reports: Report[]): void => {
    for (const [id, json] of reports) bus?.publish(topicOf(fleet.name, id, "position"), Buffer.from(json));
    const problems = [...reporter.problems(now()), ...(bus?.isConnected === false ? ["the broker is lost"] : [])];
    for (const problem of problems) if (!told.includes(problem)) warn(problem);
    told = problems;
  };
  const tracker = await ThreadedTracker.start(camera, (reading, time) => {
    send(reporter.report(reading, time, now()));
    hasTracked ||= reading.robots.length > 0;
    if (isJson && reading.isNew) console.log(JSON.stringify({ ...jsonOf(reading), time: time - camera.delay }));
    const count = reading.robots.length;
    if (count <= lastCount && (count > 0 || told.length === 0 || lastCount === 0)) return;
    lastCount = count;
    if (count > 0) say(describeReading(reading));
  });
  cleanUps.push(() => tracker.close());
  const timer = setInterval(() => {
    if (current().camera !== camera) {
      camera = current().camera;
      reporter = new Reporter(camera);
      tracker.setUp(camera);
    }
    const cause = failure ?? (now() - lastFrame > SILENT && `${source.name} is frozen: no picture comes from it`);
    if (cause) send(reporter.reportFailure(cause, now()));
  }, 1000 * LOOK);
  const ending = new AbortController();
  cleanUps.push(
    () => clearInterval(timer),
    () => ending.abort(),
  );
  void interruption().then(() => ending.abort());

  const play = async (): Promise<void> => {
    while (!ending.signal.aborted) {
      const cause = await playVideo(
        source,
        (frame) => {
          [lastFrame, failure] = [now(), undefined];
          tracker.offer(frame, lastFrame);
        },
        ending.signal,
      );
      if (ending.signal.aborted) return;
      if (Number.isNaN(lastFrame) || (cause && !source.isLive))
        throw new InputError(`${source.name}: ${cause ?? "it has no pictures"}`);
      if (!source.isLive) break;
      failure = `${source.name}: ${cause}`;
      await sleep(1000 * RETRY);
    }
    await tracker.close();
    if (ending.signal.aborted) return;
    if (!hasTracked) throw new MissionError(`${source.name}: no robot was tracked in it`);
    say(`${source.name} has ended.`);
  };
  await Promise.race([play(), tracker.failure]);
}
