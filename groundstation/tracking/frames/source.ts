// What ffmpeg is to read: a camera, a stream or a video file.
import { statSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../../base/errors.ts";

export interface VideoSource {
  /** For messages. A URL's login is left out. */
  name: string;
  /** ffmpeg's arguments for its input. */
  input: string[];
  /** Whether it can come back after it has ended. */
  isLive: boolean;
}

const AT_ONCE = ["-fflags", "nobuffer", "-flags", "low_delay", "-analyzeduration", "500000"];

/** `size`, such as 1280x720, is asked of a camera. Without a name it is the first camera. */
export function videoSource(
  given: string | undefined,
  size: string,
  platform: NodeJS.Platform = process.platform,
): VideoSource {
  if (given !== undefined && /^[a-z][a-z\d+.-]+:\/\//i.test(given)) {
    const transport = /^rtsps?:/i.test(given) ? ["-rtsp_transport", "tcp"] : [];
    const name = given.replace(/\/\/.*@/, "//").replace(/\?.*/, "");
    return { name, input: [...AT_ONCE, ...transport, "-i", given], isLive: true };
  }
  const stats = given === undefined ? undefined : statSync(given, { throwIfNoEntry: false });
  if (given !== undefined && stats && !stats.isCharacterDevice()) {
    if (stats.isDirectory()) throw new InputError(`${given}: this is a folder, not a video`);
    // Played at its own pace. The prefix keeps a name such as "concat:a" a file's name.
    return { name: given, input: [...(stats.isFile() ? ["-re"] : []), "-i", `file:${resolve(given)}`], isLive: false };
  }
  if (given !== undefined && /\.\w{2,4}$/.test(given)) throw new InputError(`${given}: no such file`);
  const camera = (format: string, name: string, input: string, ...more: string[]): VideoSource => ({
    name,
    input: [...AT_ONCE, "-f", format, ...more, "-video_size", size, "-i", input],
    isLive: true,
  });
  const name = given ?? "0";
  if (platform === "darwin") return camera("avfoundation", `camera ${name}`, `${name}:none`, "-framerate", "30");
  if (platform === "win32") {
    if (given === undefined)
      throw new InputError("name the camera; this lists them: ffmpeg -f dshow -list_devices true -i none");
    return camera("dshow", name, `video=${name}`);
  }
  const device = /^\d+$/.test(name) ? `/dev/video${name}` : name;
  return camera("v4l2", device, device);
}
