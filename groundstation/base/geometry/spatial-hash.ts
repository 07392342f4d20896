/** A cube's slot is a sum of its coordinates times these. Far cubes may share one, and those that touch never do. */
const [ALONG_Y, ALONG_Z, SLOTS] = [521, 100_003, 2 ** 18];
const STEPS = [-1, 0, 1];
const AROUND = Int32Array.from(
  STEPS.flatMap((x) => STEPS.flatMap((y) => STEPS.map((z) => x + ALONG_Y * y + ALONG_Z * z))),
);

/** Finds all pairs of points in space that are within `reach` of each other. Points are numbered as they are added. */
export class SpatialHash {
  /** The points that the last `add` found. */
  readonly found: Int32Array;
  private readonly places: Float64Array;
  /** Each slot's points are chained. These three hold a point's number plus one, or 0. */
  private readonly first = new Int32Array(SLOTS);
  private readonly last = new Int32Array(SLOTS);
  private readonly next: Int32Array;
  private size = 0;

  constructor(
    capacity: number,
    private readonly reach: number,
  ) {
    this.found = new Int32Array(capacity);
    this.places = new Float64Array(3 * capacity);
    this.next = new Int32Array(capacity);
  }

  /** Tells how many of the first `among` points are within reach of this one. */
  add(x: number, y: number, z: number, among = this.size): number {
    const { found, places, first, last, next, reach } = this;
    const slot =
      (Math.floor(x / reach) + Math.imul(ALONG_Y, Math.floor(y / reach)) + Math.imul(ALONG_Z, Math.floor(z / reach))) &
      (SLOTS - 1);
    const most = reach * reach;
    let count = 0;
    for (let step = 0; step < AROUND.length; step++) {
      for (
        let other = first[(slot + AROUND[step]) & (SLOTS - 1)] - 1;
        other >= 0 && other < among;
        other = next[other] - 1
      ) {
        const dx = places[3 * other] - x;
        const dy = places[3 * other + 1] - y;
        const dz = places[3 * other + 2] - z;
        if (dx * dx + dy * dy + dz * dz <= most) found[count++] = other;
      }
    }
    const point = this.size++;
    places[3 * point] = x;
    places[3 * point + 1] = y;
    places[3 * point + 2] = z;
    if (last[slot] > 0) next[last[slot] - 1] = point + 1;
    else first[slot] = point + 1;
    last[slot] = point + 1;
    return count;
  }
}
