import type { Gates } from "../planner-core/gates.ts";

/** The nearest gates, which are always listened to. One more subscription goes round the others in turn. */
const NEAREST = 3;

/**
 * Chooses whose progress to listen to: at most four neighbours, however many there are, and only those whose gates
 * are within `horizon`. The function returned takes the robot's distance and changes at most one subscription each
 * way, to keep the call short. The gate that holds the robot is always among the four, so it is always heard to open.
 */
export function createWatch(
  gates: Gates,
  horizon: number,
  listen: (neighbour: number) => void,
  ignore: (neighbour: number) => void,
): (s: number) => void {
  const limits = gates.limits;
  const queue = gates.queue;
  const watched: number[] = [];
  let rover = NEAREST;
  return (s) => {
    if (!(limits[queue[++rover]] < s + horizon)) rover = NEAREST;
    let neighbour: number;
    let place: number;
    for (let index = 0; index < watched.length; index++) {
      neighbour = watched[index];
      place = queue.indexOf(neighbour);
      if ((place >= NEAREST && place !== rover) || limits[neighbour] > s + 1.5 * horizon) {
        watched.splice(index, 1);
        ignore(neighbour);
        break;
      }
    }
    for (place = 0; place <= NEAREST && watched.length <= NEAREST; place++) {
      neighbour = queue[place < NEAREST ? place : rover];
      if (!(limits[neighbour] < s + horizon)) break;
      if (watched.indexOf(neighbour) < 0) {
        watched.push(neighbour);
        listen(neighbour);
        break;
      }
    }
  };
}
