import type { Gates } from "../planner-core/gates.ts";

const enum Watch {
  /** The nearest gates, which are always listened to. One more subscription goes round the others in turn. */
  Nearest = 3,
}

/**
 * Chooses whose progress to listen to: at most four neighbours, however many there are, and only those whose gates
 * are within `horizon`. The function returned takes the robot's distance and changes at most one subscription each
 * way, to keep the call short. A gate that holds the robot is always among the four, so it is always heard to open.
 */
export function createWatch(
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
  let rover = 0;
  return (s) => {
    if (!count) return;
    if (++rover >= count || limits[queue[rover]] >= s + horizon) rover = count > Watch.Nearest ? Watch.Nearest : 0;
    const third = limits[queue[count < Watch.Nearest ? count - 1 : Watch.Nearest - 1]];
    let neighbour: number;
    for (let index = 0; index < size; index++) {
      neighbour = watched[index];
      if ((limits[neighbour] > third && neighbour !== queue[rover]) || limits[neighbour] > s + 1.5 * horizon) {
        watched[index] = watched[--size];
        isWatched[neighbour] = 0;
        ignore(neighbour);
        break;
      }
    }
    for (let place = 0; size <= Watch.Nearest && place <= Watch.Nearest && place < count; place++) {
      neighbour = queue[place < Watch.Nearest ? place : rover];
      if (limits[neighbour] >= s + horizon) break;
      if (!isWatched[neighbour]) {
        watched[size++] = neighbour;
        isWatched[neighbour] = 1;
        listen(neighbour);
        break;
      }
    }
  };
}
