import { InputError } from "../../base/errors.ts";
import type { Frame } from "../detection/frame.ts";

const LONGEST_HEADER = 32;
const MOST_PIXELS = 4096 * 4096;

/** Gives the function that takes the chunks of a stream of PGM pictures, as ffmpeg writes them. */
export function readPgmStream(onFrame: (frame: Frame) => void): (chunk: Buffer) => void {
  let header = "";
  let frame: Frame | undefined;
  let filled = 0;
  return (chunk) => {
    for (let at = 0; at < chunk.length; ) {
      if (!frame) {
        header += String.fromCharCode(chunk[at++]);
        const [, width, height] = /^P5\s(\d+)\s(\d+)\s255\s$/.exec(header)?.map(Number) ?? [];
        if (header.length > LONGEST_HEADER) throw new InputError("ffmpeg gives something other than pictures");
        if (width === undefined) continue;
        if (width * height > MOST_PIXELS)
          throw new InputError(`its pictures of ${width} x ${height} pixels are too large`);
        [header, filled, frame] = ["", 0, { width, height, grey: new Uint8Array(width * height) }];
      }
      const count = chunk.copy(frame.grey, filled, at);
      at += count;
      filled += count;
      if (filled < frame.grey.length) return;
      onFrame(frame);
      frame = undefined;
    }
  };
}
