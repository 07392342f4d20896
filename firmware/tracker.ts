import { nextFixDue, type Position, Relay } from "../planner-core/messages.ts";
import { floatsReader } from "./cbor.ts";
import type { Link } from "./link.ts";
import type { Locator } from "./locator.ts";

const enum Direct {
  MostBytes = 512,
}

const isNumber = (value: unknown): boolean => typeof value === "number";

/**
 * Takes a `relay` message. A station thins the tracker's stream into fixes, which spares the robot most of it. While
 * there is no station, the robot listens to the tracker's own JSON on `topic`, and gives `take` the same fixes.
 */
export function hearRelay(payload: string, link: Link, topic: string, take: Locator["hear"]): void {
  "seldom";
  const relay = floatsReader(Relay.Size)(payload);
  if (!relay) return;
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
    setTimeout(() => take([position.time + age, age, position.x, position.y, position.heading], link), 0);
  };
  if (relay[Relay.IsRelaying]) link.unsubscribe(topic);
  else {
    link.subscribe(topic, (text) => {
      if (getTime() < due || text.length > Direct.MostBytes) return;
      due = nextFixDue(due, getTime());
      read(text);
    });
  }
}
