// A stream that has stalled brings its old pictures in a rush, and nothing in them says that they are old.

/** Seconds behind the stream's usual pace, from which a picture is not used. */
const MOST_BEHIND = 0.08;
/** So many pictures in a row, none sooner than this share of the usual gap, show that there is no rush. */
const [CALM, RUSHED] = [4, 0.8];
/** Pictures over which the usual gap is averaged. */
const AVERAGED = 30;

/** Gives the function that takes a picture's time of arrival, and tells whether the picture is on time. */
export function watchBacklog(): (time: number) => boolean {
  let [last, usual, count, behind, calm] = [Number.NaN, 0, 0, 0, 0];
  let wasLong = false;
  return (time) => {
    const gap = time - last;
    last = time;
    // The first pictures may have waited while the stream was being opened.
    if (count < CALM) {
      if (gap > 0.005) usual += (gap - usual) / ++count;
      return false;
    }
    const isLong = gap >= usual + MOST_BEHIND;
    behind = Math.max(0, behind + gap - usual);
    calm = gap >= RUSHED * usual && !isLong ? calm + 1 : 0;
    // The pictures were lost, not late.
    if (calm >= CALM) behind = 0;
    const isRush = behind > MOST_BEHIND && gap < RUSHED * usual;
    count = Math.min(AVERAGED, count + 1);
    // One long gap is a stall, and several are a new pace.
    const isStall = isLong && !wasLong;
    wasLong = isLong;
    if (!isRush && !isStall) usual += (Math.min(gap, 2 * usual) - usual) / count;
    return behind <= MOST_BEHIND;
  };
}
