interface Entry {
  time: number;
  serial: number;
  run(): void;
}

const isBefore = (one: Entry, other: Entry): boolean =>
  one.time < other.time || (one.time === other.time && one.serial < other.serial);

/** Callbacks in order of time, and of their coming where times are equal. A binary heap. */
export class EventQueue {
  private readonly entries: Entry[] = [];
  private serial = 0;

  add(time: number, run: () => void): void {
    const { entries } = this;
    const entry = { time, serial: this.serial++, run };
    let at = entries.length;
    for (let parent = (at - 1) >> 1; at > 0 && time < entries[parent].time; parent = (at - 1) >> 1) {
      entries[at] = entries[parent];
      at = parent;
    }
    entries[at] = entry;
  }

  get next(): number {
    return this.entries.length > 0 ? this.entries[0].time : Infinity;
  }

  runNext(): void {
    const { entries } = this;
    const first = entries[0];
    const last = entries.pop() as Entry;
    const size = entries.length;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && isBefore(entries[child + 1], entries[child])) child++;
      if (isBefore(last, entries[child])) break;
      entries[at] = entries[child];
      at = child;
    }
    if (size > 0) entries[at] = last;
    first.run();
  }
}
