import type { Gates } from "../planner-core/gates.ts";

const enum Subscribed {
  /** The nearest gates, which are always listened to. One more subscription goes round the others in turn. */
  Nearest = 3,
}

/**
 * Chooses whose progress to listen to: at most four neighbours, however many there are, and only those whose gates
 * are within `horizon`. The function returned takes the robot's distance and changes at most one subscription each
 * way, to keep the call short. A gate that holds the robot is always among the four, so it is always heard to open.
 */
export function createSubscriptions(
  gates: Gates,
  horizon: number,
  listen: (neighbour: number) => void,
  ignore: (neighbour: number) => void,
): (s: number) => void {
  const limits = gates.limits;
  const queue = gates.queue;
  const count = queue.length;
  const watched: number[] = [];
  const isWatched = new Uint8Array(count);
  let size = 0;
  let rotating: number = Subscribed.Nearest;
  let turn = 0;

  /** Ends the subscription in one place of `watched`, unless it is still wanted. */
  const review = (index: number, far: number): void => {
    const neighbour = watched[index];
    const isWanted =
      neighbour === queue[0] || neighbour === queue[1] || neighbour === queue[2] || neighbour === queue[rotating];
    if (isWanted && limits[neighbour] <= far) return;
    watched[index] = watched[--size];
    isWatched[neighbour] = 0;
    ignore(neighbour);
  };

  return (s) => {
    const near = s + horizon;
    if (++rotating >= count || limits[queue[rotating]] >= near) rotating = Subscribed.Nearest;
    for (let place = 0; size < count && place <= Subscribed.Nearest && place < count; place++) {
      const neighbour = queue[place < Subscribed.Nearest ? place : rotating];
      if (!(limits[neighbour] < near)) break;
      if (!isWatched[neighbour]) {
        for (let index = 0; size > Subscribed.Nearest; index++) review(index, Infinity);
        watched[size++] = neighbour;
        isWatched[neighbour] = 1;
        listen(neighbour);
        return;
      }
    }
    if (size) review(++turn % size, near + horizon / 2);
  };
}
