import type { Detector } from "./detector.ts";
import { type Frame, meanOf, type Region, type SeenMarker, sideOf } from "./frame.ts";

/** Frames for which a lost marker is looked for where it was, and how many such markers in one frame. */
const [REMEMBERED, MOST_LOST] = [5, 6];
/** The picture is gone through in so many tiles a side, which overlap by this share of its height. */
const [TILES, OVERLAP] = [4, 0.06];

/** Finds the markers in one frame after another: quickly everywhere, and thoroughly where one is missing. */
export class MarkerFinder {
  private frames = 0;
  private readonly last = new Map<number, { marker: SeenMarker; frame: number }>();

  /** `wanted` are the ids that should be in view. */
  constructor(
    private readonly detector: Detector,
    private readonly wanted: ReadonlySet<number>,
  ) {}

  find(frame: Frame): SeenMarker[] {
    const { detector, last, wanted } = this;
    const found = detector.search(frame, this.frames++ === 0 ? "thorough" : "quick");
    const isMissing = (id: number): boolean => found.every((marker) => marker.id !== id);
    const lost = [...last.values()].filter(
      ({ marker, frame }) => isMissing(marker.id) && this.frames - frame <= REMEMBERED,
    );
    for (const { marker } of lost.slice(0, MOST_LOST)) detector.search(frame, "thorough", found, around(marker));
    if (this.frames % 2 === 0 && [...wanted].some(isMissing))
      detector.search(frame, "thorough", found, tileOf(frame, this.frames / 2));
    for (const marker of found) if (wanted.has(marker.id)) last.set(marker.id, { marker, frame: this.frames });
    return found;
  }
}

function around(marker: SeenMarker): Region {
  const [x, y] = meanOf(marker.corners);
  const reach = 1.8 * sideOf(marker);
  return [x - reach, y - reach, x + reach, y + reach];
}

function tileOf({ width, height }: Frame, turn: number): Region {
  const [left, top] = [((turn % TILES) * width) / TILES, ((Math.floor(turn / TILES) % TILES) * height) / TILES];
  const more = OVERLAP * height;
  return [left - more, top - more, left + width / TILES + more, top + height / TILES + more];
}
