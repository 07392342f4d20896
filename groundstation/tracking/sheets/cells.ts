import { FAMILIES, type Family } from "../../robots/fleet/camera.ts";
import { dictionaryOf } from "../detection/detector.ts";
import type { OpenCv } from "../detection/open-cv.ts";

/** A marker's cells with its black border, row by row from its top edge. True is black. */
export function cellsOf(cv: OpenCv, family: Family, id: number): boolean[][] {
  const side = FAMILIES[family].cells + 2;
  const [dictionary, image] = [dictionaryOf(cv, family), new cv.Mat()];
  try {
    cv.generateImageMarker(dictionary, id, side, image, 1);
    return Array.from({ length: side }, (_, row) =>
      Array.from(image.data.subarray(row * side, (row + 1) * side), (level) => level === 0),
    );
  } finally {
    dictionary.delete();
    image.delete();
  }
}
