/**
 * A robot's zones are a packed array, sorted by `Enter`. In a zone this robot's stretch from `Enter` to `Exit` is
 * within reach of the neighbour's from `TheirEnter` to `TheirExit`. Whoever goes second need not wait for the whole
 * stretch to empty: it may follow as long as the other's distance exceeds its own by its gap. A crossing and a long
 * convoy are thus the same thing, one zone each.
 */
export const enum Zone {
  /** Index into the dispatch's neighbours. */
  Neighbour,
  /** Both robots know the zone by this number. */
  Id,
  Order,
  Enter,
  Exit,
  Gap,
  TheirEnter,
  TheirExit,
  TheirGap,
  Size,
  /** A hold keeps its time here. */
  HoldUntil = TheirExit,
}

/** Who passes a zone first. */
export const enum Order {
  /** Undecided: the lower-priority robot will decide, and until then neither may enter. */
  Open,
  Mine,
  Theirs,
  /** No neighbour: this robot may not pass `Enter` before the time `HoldUntil`. */
  Hold,
}
