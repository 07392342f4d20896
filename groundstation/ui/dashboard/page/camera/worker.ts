// The tracker, off the page's own thread. Pictures go no further than here.
import type { Bounds } from "../../../../model/maps/polygons.ts";
import { type Frame, fromRgba } from "../../../../tracking/detection/frame.ts";
import type { OpenCv } from "../../../../tracking/detection/open-cv.ts";
import type { View } from "../../../../tracking/geometry/view.ts";
import { straighten } from "../../../../tracking/straighten.ts";
import { Tracker } from "../../../../tracking/tracker.ts";
import type { FromWorker, Picture, ToWorker, Underlay } from "./messages.ts";

declare function importScripts(url: string): void;
declare const cv: Promise<OpenCv>;

const answer = (message: FromWorker): void => postMessage(message);
const canvas = new OffscreenCanvas(1, 1);
const pen = canvas.getContext("2d", { willReadFrequently: true }) as OffscreenCanvasRenderingContext2D;

function frameOf(picture: Picture): Frame {
  const [width, height] =
    "displayWidth" in picture ? [picture.displayWidth, picture.displayHeight] : [picture.width, picture.height];
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  pen.drawImage(picture, 0, 0);
  picture.close();
  return fromRgba(width, height, pen.getImageData(0, 0, width, height).data);
}

async function underlayOf(frame: Frame, view: View, bounds: Bounds): Promise<Underlay> {
  const { width, rgba } = straighten(frame, view, bounds);
  return { image: await createImageBitmap(new ImageData(rgba, width)), bounds };
}

async function serve(): Promise<void> {
  importScripts("/opencv.js");
  const openCv = await cv;
  let tracker: Tracker | undefined;
  const take = async (message: ToWorker): Promise<void> => {
    if ("setup" in message) tracker = new Tracker(openCv, message.setup, tracker);
    else if (tracker) {
      const { picture, time, straighten } = message;
      const frame = frameOf(picture);
      const reading = tracker.read(frame, time);
      const underlay = straighten && tracker.view && (await underlayOf(frame, tracker.view, straighten));
      answer({ reading, size: { width: frame.width, height: frame.height }, time, underlay });
    }
  };
  addEventListener("message", ({ data }: MessageEvent<ToWorker>) => take(data).catch(fail));
  answer({ isReady: true });
}

const fail = (error: unknown): void => answer({ failure: String(error) });

serve().catch(fail);
