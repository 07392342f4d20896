// The browser's camera.
import type { Picture } from "./messages.ts";

/** Chromium's way to frames that goes on while the page is hidden. */
declare const MediaStreamTrackProcessor:
  | (new (options: {
      track: MediaStreamTrack;
      maxBufferSize: number;
    }) => { readable: ReadableStream<VideoFrame> })
  | undefined;

const REFUSALS: Record<string, string> = {
  NotAllowedError:
    "the browser refuses access to the camera; allow it in the address bar, and in the system's privacy settings",
  NotFoundError: "the browser finds no camera; is it unplugged?",
  OverconstrainedError: "the chosen camera is not there; is it unplugged?",
  NotReadableError: "the camera cannot be read; another program may be using it",
};

export class CameraRefusal extends Error {}

export async function listCameras(): Promise<MediaDeviceInfo[]> {
  const devices = (await navigator.mediaDevices?.enumerateDevices()) ?? [];
  return devices.filter(({ kind, deviceId }) => kind === "videoinput" && deviceId);
}

/** Without an id, the browser chooses. */
export async function openCamera(id: string): Promise<MediaStream> {
  if (!navigator.mediaDevices)
    throw new CameraRefusal(
      "a browser gives its camera only to pages of its own machine; open this one at 127.0.0.1, or use giveway track",
    );
  const video = { width: { ideal: 1280 }, height: { ideal: 720 }, ...(id && { deviceId: { exact: id } }) };
  return navigator.mediaDevices.getUserMedia({ video }).catch((error: Error) => {
    throw new CameraRefusal(REFUSALS[error.name] ?? `the camera does not start: ${error.message}`);
  });
}

/** Calls `take` with each frame that comes while `isWanted` holds, until the stream ends. The rest are dropped. */
export async function readFrames(
  stream: MediaStream,
  video: HTMLVideoElement,
  isWanted: () => boolean,
  take: (picture: Picture, time: number) => void,
): Promise<void> {
  const [track] = stream.getVideoTracks();
  if (typeof MediaStreamTrackProcessor === "function") {
    const frames = new MediaStreamTrackProcessor({ track, maxBufferSize: 1 }).readable.getReader();
    for (let next = await frames.read(); !next.done; next = await frames.read()) {
      if (isWanted()) take(next.value, steadyTime());
      else next.value.close();
    }
    return;
  }
  while (track.readyState === "live") {
    await new Promise((resume) => video.requestVideoFrameCallback(resume));
    const time = steadyTime();
    const picture = isWanted() && video.srcObject === stream && (await createImageBitmap(video).catch(() => undefined));
    if (picture) take(picture, time);
  }
}

/** Unix time that never jumps while the page lives. */
export const steadyTime = (): number => (performance.timeOrigin + performance.now()) / 1000;
