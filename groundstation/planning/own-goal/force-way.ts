// A robot that has no way among the others takes priority over some of them, and those are planned again.

import type { Motion } from "./motion.ts";
import type { PartialPlan } from "./partial-plan.ts";

/** The chances that it looks for a way past those that have arrived, and that it waits before it sets off. */
const [PASSING, WAITING] = [0.6, 0.3];

/**
 * A motion for the robot that clashes with few others, and with none that is fixed. It leaves the robot out of the
 * traffic. With `mayWait` it sometimes starts late, since one that drives straight through leaves no time to make way.
 */
export function forceWay(partial: PartialPlan, robot: number, mayWait: boolean): Motion | undefined {
  const { reservations, random } = partial;
  const alone = partial.solo(robot);
  if (!alone) return undefined;
  const notBefore = mayWait && random.next() < WAITING ? random.next() * alone.arrival : 0;
  reservations.overlooksArrived = true;
  const past = notBefore === 0 && random.next() < PASSING ? partial.replan(robot) : undefined;
  reservations.overlooksArrived = false;
  reservations.remove(robot);
  const guide = past ?? (notBefore > 0 ? (partial.solo(robot, { notBefore }) as Motion) : alone);

  // Those that it would meet are lifted off, twice as many each time, and mostly the first first.
  const inWay = reservations
    .blockersOf(guide)
    .map((other, place) => ({ other, key: (1 + place) * random.next() }))
    .sort((a, b) => a.key - b.key)
    .map(({ other }) => reservations.motions[other] as Motion);
  let motion: Motion | undefined;
  for (let count = 1; !motion && count < inWay.length; count *= 2) {
    for (const other of inWay.slice(0, count)) reservations.remove(other.robot);
    motion = partial.replan(robot, { notBefore });
  }
  for (const other of inWay) if (!reservations.motions[other.robot]) reservations.add(other);
  return motion ?? guide;
}
