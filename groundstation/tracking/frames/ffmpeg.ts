import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { systemClock } from "../../base/clock.ts";
import { InputError } from "../../base/errors.ts";
import type { Frame } from "../detection/frame.ts";
import { watchBacklog } from "./backlog.ts";
import { readPgmStream } from "./pgm-stream.ts";
import type { VideoSource } from "./source.ts";

/** Seconds without a frame, after which ffmpeg is ended. */
const PATIENCE = 15;

const CAUSES: [RegExp, string][] = [
  [
    /No such (file|device)|Could not find video device|Invalid device index/i,
    "there is no such camera; is it unplugged?",
  ],
  [/Permission denied|not authorized/i, "access to it is refused; on Linux, join the group video"],
  [/resource busy|already in use/i, "another program is using it, perhaps the dashboard"],
  [/401 Unauthorized|403 Forbidden/, "it refused the login"],
  [/Connection refused/i, "it refused the connection"],
  [/Invalid data found|does not contain any stream|matches no streams/i, "ffmpeg finds no video in it"],
];

const commandOf = (): string => process.env.GIVEWAY_FFMPEG || "ffmpeg";

/** The flag by which ffmpeg neither repeats nor drops frames. It got a new name in version 5.1. */
function passThrough(): string[] {
  const { stdout, error } = spawnSync(commandOf(), ["-version"], { encoding: "utf8" });
  if (error)
    throw new InputError(
      "ffmpeg is not installed; put it on PATH or in GIVEWAY_FFMPEG, or track from the dashboard, which needs none",
    );
  return [/version n?([1-4]\.|5\.0)/.test(stdout) ? "-vsync" : "-fps_mode", "passthrough"];
}

/** Gives frames until the source ends or `signal` is aborted. Resolves with the cause of the end, unless that was a clean one. */
export async function playVideo(
  source: VideoSource,
  onFrame: (frame: Frame) => void,
  signal: AbortSignal,
): Promise<string | undefined> {
  const output = ["-map", "0:v:0", ...passThrough(), "-pix_fmt", "gray", "-c:v", "pgm", "-f", "image2pipe", "pipe:1"];
  const child = spawn(commandOf(), ["-nostdin", "-loglevel", "error", ...source.input, ...output], {
    stdio: ["ignore", "pipe", "pipe"],
  });
  let said = "";
  let failure: string | undefined;
  const end = (cause?: string): void => {
    failure ??= cause;
    child.kill("SIGKILL");
  };
  const abort = (): void => end();
  const watchdog = setTimeout(end, 1000 * PATIENCE, `it is frozen: no picture has come for ${PATIENCE} s`);
  const isOnTime = watchBacklog();
  const take = readPgmStream((frame) => {
    watchdog.refresh();
    if (!source.isLive || isOnTime(systemClock.now())) onFrame(frame);
  });
  child.stdout.on("data", (chunk: Buffer) => {
    try {
      take(chunk);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      end(error.message);
    }
  });
  child.stderr.on("data", (text) => {
    said = `${said}${text}`.slice(-2000);
  });
  signal.addEventListener("abort", abort);
  const [code] = await once(child, "close");
  clearTimeout(watchdog);
  signal.removeEventListener("abort", abort);
  if (failure || signal.aborted || (code === 0 && !source.isLive)) return failure;
  // ffmpeg quotes its input, which may hold a password.
  const text = said.replaceAll(source.input[source.input.length - 1], "").replace(/\[\S+ @ \w+\]/g, "");
  const last = text.trim().split("\n").at(-1)?.replace(/^\W+/, "");
  return (
    CAUSES.find(([pattern]) => pattern.test(text))?.[1] ?? (last ? `ffmpeg says: ${last}` : "its pictures have ended")
  );
}
