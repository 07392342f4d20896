import type { Clock } from "../../base/clock.ts";
import type { Random } from "../../base/random.ts";
import type { Network } from "./network.ts";

/** Seconds from the start of one stall to the next, and the shortest stall. */
const APART = [4, 12] as const;
const SHORTEST = 1;

/** The same connections, as TCP gives them on bad Wi-Fi: now and then nothing passes, and then all does, in order. */
export function inBursts(
  open: Network["connectSocket"],
  longest: number,
  clock: Clock,
  random: Random,
): Network["connectSocket"] {
  let held: (() => void)[] | undefined;
  const stall = (): void => {
    const [start, seconds] = [clock.now(), random.between(Math.min(SHORTEST, longest), longest)];
    const waiting: (() => void)[] = [];
    held = waiting;
    clock.at(start + seconds, () => {
      held = undefined;
      for (const pass of waiting) pass();
      clock.at(Math.max(start + random.between(...APART), clock.now() + SHORTEST), stall);
    });
  };
  clock.at(clock.now() + random.between(0, (APART[0] + APART[1]) / 2), stall);

  const inTurn =
    <Value>(pass: (value: Value) => void) =>
    (value: Value): void =>
      held ? void held.push(() => pass(value)) : pass(value);
  return (events) => {
    const wire = open({
      open: inTurn<void>(events.open),
      data: inTurn(events.data),
      close: inTurn<void>(events.close),
    });
    return { write: inTurn(wire.write), close: inTurn<void>(wire.close) };
  };
}
