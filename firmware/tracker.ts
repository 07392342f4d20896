import { nextFixDue, type Position, Relay } from "../planner-core/messages.ts";
import { floatsReader } from "./cbor.ts";
import type { Link } from "./link.ts";
import type { Locator } from "./locator.ts";

const enum Direct {
  MostBytes = 512,
  /** For the positions that were already on their way to be skipped first. A stop may be behind them. */
  DrainMilliseconds = 50,
}

/** How many `relay` messages have come. Only the newest counts. */
let newest = 0;

const isNumber = (value: unknown): boolean => typeof value === "number";

/**
 * Takes a `relay` message. A station thins the tracker's stream into fixes, which spares the robot most of it. While
 * there is no station, the robot listens to the tracker's own JSON on `topic`, and gives `take` the same fixes.
 */
export function hearRelay(payload: string, link: Link, topic: string, take: Locator["hear"]): void {
  "seldom";
  const relay = floatsReader(Relay.Size)(payload);
  if (!relay) return;
  const message = ++newest;
  let due = 0;
  const read = (text: string): void => {
    let position: Required<Position>;
    try {
      position = JSON.parse(text);
    } catch (_malformed) {
      return;
    }
    // Without the tracker's time, a position that was held up on its way would pass for a fresh one.
    if (!position || ![position.time, position.x, position.y, position.heading].every(isNumber)) return;
    const age = position.age === undefined ? relay[Relay.Delay] : position.age;
    if (!isNumber(age) || age < 0) return;
    take([position.time + age, age, position.x, position.y, position.heading], link);
  };
  // A tracker's whole stream would overload it, and hold up an emergency stop. So it subscribes anew for each fix.
  const hear = (text: string): void => {
    link.unsubscribe(topic);
    due = nextFixDue(due, getTime());
    setTimeout(listen, (due - getTime() - link.roundTrip) * 1000);
    if (text.length <= Direct.MostBytes) setTimeout(read, Direct.DrainMilliseconds, text);
  };
  const listen = (): void => {
    if (message === newest) link.subscribe(topic, hear);
  };
  if (relay[Relay.IsRelaying]) link.unsubscribe(topic);
  else listen();
}
