import { distance } from "../../base/geometry/distance.ts";
import type { Point } from "../../base/geometry/point.ts";
import { FAMILIES, type Family } from "../../robots/fleet/camera.ts";
import { type Frame, meanOf, type Region, type SeenMarker, sideOf } from "./frame.ts";
import type { ArucoDetector, DetectorParameters, Dictionary, OpenCv } from "./open-cv.ts";
import { sharpenCorners } from "./sharpen.ts";

type Settings = Partial<DetectorParameters>;

/** Reads each cell from its middle alone, which suits small and blurred markers. */
const FORGIVING: Settings = {
  perspectiveRemovePixelPerCell: 8,
  perspectiveRemoveIgnoredMarginPerCell: 0.25,
  polygonalApproxAccuracyRate: 0.05,
};
/** OpenCV's usual settings try three sizes of window for telling black from white. One size takes a third of the time. */
const PASSES: Record<"quick" | "thorough", Settings[]> = {
  quick: [{ ...FORGIVING, adaptiveThreshWinSizeMin: 13, adaptiveThreshWinSizeMax: 13 }],
  thorough: [FORGIVING, {}],
};
/** Pixels. A smaller marker cannot be read, and looking for such ones takes long on a patterned floor. */
const LEAST_PERIMETER = 40;
/** Pixels. A marker that is closer to the picture's edge may be cut off. */
const LEAST_EDGE = 2;

/** OpenCV's smaller sets of a family are the beginnings of its larger ones. */
export function dictionaryOf(cv: OpenCv, family: Family, highestId = Infinity): Dictionary {
  if (family === "apriltag-36h11") return cv.getPredefinedDictionary(cv.DICT_APRILTAG_36h11);
  const { cells } = FAMILIES[family];
  // With 16 cells, one chance pattern in 16 is a marker of the whole set.
  const size = (cells === 4 && [100, 250].find((count) => highestId < count)) || 1000;
  return cv.getPredefinedDictionary(cv[`DICT_${cells}X${cells}_${size}`]);
}

/** Finds markers in pictures. It holds memory of WebAssembly's until it is closed. */
export class Detector {
  private readonly dictionary: Dictionary;

  constructor(
    private readonly cv: OpenCv,
    private readonly family: Family,
    highestId: number,
  ) {
    this.dictionary = dictionaryOf(cv, family, highestId);
  }

  /** Adds to `found` what is not in it yet. */
  search(frame: Frame, effort: keyof typeof PASSES, found: SeenMarker[] = [], wanted?: Region): SeenMarker[] {
    const [left, top] = [0, 1].map((side) => Math.max(0, Math.floor(wanted?.[side] ?? 0)));
    const [right, bottom] = [frame.width, frame.height].map((most, axis) =>
      Math.min(most, Math.ceil(wanted?.[axis + 2] ?? most)),
    );
    if (Math.min(right - left, bottom - top) < LEAST_PERIMETER / 4) return found;
    for (const settings of PASSES[effort]) {
      for (const marker of this.detect(frame, [left, top, right, bottom], settings)) {
        const isNew = found.every(
          (other) => distance(meanOf(other.corners), meanOf(marker.corners)) > sideOf(marker) / 3,
        );
        if (isNew) found.push(sharpenCorners(frame, marker, FAMILIES[this.family].cells + 2));
      }
    }
    return found;
  }

  close(): void {
    this.dictionary.delete();
  }

  private detect({ width, grey }: Frame, [left, top, right, bottom]: Region, settings: Settings): SeenMarker[] {
    const { cv } = this;
    const [columns, rows] = [right - left, bottom - top];
    const owned: { delete(): void }[] = [];
    const own = <Owned extends { delete(): void }>(made: Owned): Owned => {
      owned.push(made);
      return made;
    };
    try {
      const image = own(new cv.Mat(rows, columns, cv.CV_8UC1));
      const { data } = image;
      for (let row = 0, from = top * width + left; row < rows; row++, from += width)
        data.set(grey.subarray(from, from + columns), row * columns);
      const parameters = Object.assign(own(new cv.aruco_DetectorParameters()), settings);
      parameters.minMarkerPerimeterRate = LEAST_PERIMETER / Math.max(columns, rows);
      // OpenCV would judge the distance to the edge by the outline round a marker's white border, and lose markers that are whole.
      parameters.minDistanceToBorder = 0;
      const refining = own(new cv.aruco_RefineParameters(10, 3, true));
      const detector: ArucoDetector = own(new cv.aruco_ArucoDetector(this.dictionary, parameters, refining));
      const [corners, ids] = [own(new cv.MatVector()), own(new cv.Mat())];
      detector.detectMarkers(image, corners, ids);
      const isInside = ([x, y]: Point): boolean =>
        Math.min(x - left, y - top, right - 1 - x, bottom - 1 - y) >= LEAST_EDGE;
      const markers = [...ids.data32S].map((id, index): SeenMarker => {
        const values = own(corners.get(index)).data32F;
        return { id, corners: [0, 2, 4, 6].map((at) => [left + values[at], top + values[at + 1]]) };
      });
      return markers.filter((marker) => marker.corners.every(isInside));
    } finally {
      for (const made of owned) made.delete();
    }
  }
}
