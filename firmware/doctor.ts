// What `giveway doctor` has a parked robot measure. It runs the real code, on a body and a link that are not the robot's.
import { createGates } from "../planner-core/gates.ts";
import type { Measurement } from "../planner-core/messages.ts";
import type { Board } from "./board.ts";
import type { Value } from "./cbor.ts";
import { readDispatch } from "./dispatch.ts";
import { createFollower } from "./follower.ts";
import type { Link } from "./link.ts";
import { createLocator, type Locator } from "./locator.ts";
import type { Listener } from "./mqtt-reader.ts";
import { Tick } from "./reckoning.ts";
import { planOnboard } from "./timing.ts";

const enum Timed {
  /** Seconds: the least for which the empty loop is timed. */
  Loop = 0.05,
  /** Ticks in which the stand-in gets up to speed, and those that are timed. */
  WarmUp = 3,
  Ticks = 10,
  /** A watch that nobody ends is dropped after so many ticks. */
  Watch = 300,
}

/** Set while it watches its fixes. */
let endWatch: (() => number[]) | undefined;

/** Gives the reply's value, or throws the refusal's text. docs/reference/protocol.md has both. */
export function measure(given: unknown, board: Board, pose: Locator, link: Link): Value {
  "seldom";
  const request = (given || {}) as Measurement;
  const nothing = (): void => {};

  const timeLoop = (turns: number): number => {
    const began = getTime();
    for (let turn = 0; turn < turns; turn++);
    return getTime() - began;
  };

  const timeTick = (): number => {
    const standIn = createLocator(
      {
        drive: nothing,
        blind: true,
        holonomic: board.holonomic,
        steering: board.steering,
        track: board.track,
        motorLag: board.motorLag,
      } as unknown as Board,
      nothing,
      nothing,
    );
    standIn.place(0, 0, 0);
    // One arc, as a bend costs more than a line.
    const follower = createFollower(standIn, {
      route: new Float32Array([0, 0, 0, 0.5, 5, 0.2, 0]),
      x: 0,
      y: 0,
      limits: new Float64Array([0.2, 0]),
      maxSpeed: 0.2,
      accel: 1,
      maxTurnRate: 2,
      margin: 0.1,
      holonomic: board.holonomic,
      steering: board.steering,
    });
    follower.setGate(Infinity);
    follower.setHold(Infinity);
    follower.confirm();
    standIn.hand(follower.resume());
    const tick = standIn.tick;
    let left: number;
    for (left = Timed.WarmUp; left; left--) tick();
    const began = getTime();
    for (left = Timed.Ticks; left; left--) tick();
    return (getTime() - began) / Timed.Ticks;
  };

  const timeSearch = (): number => {
    const dispatch = readDispatch(request.dispatch as string);
    if (!dispatch) throw "a search needs a dispatch";
    const gates = createGates(dispatch.zones, dispatch.neighbours.length);
    const topicOf = (neighbour: number): string => "///" + dispatch.neighbours[neighbour];
    let hear: Listener = nothing;
    let ended = 0;
    const began = getTime();
    planOnboard(dispatch, gates, {
      link: {
        subscribe: (_: string, listener: Listener) => (hear = listener),
        unsubscribe: nothing,
      } as unknown as Link,
      topicOf,
      later: (_, step) => step(),
      hearLower: nothing,
      planned: () => (ended = getTime()),
    });
    (request.trajectories as string[]).forEach((payload, neighbour) => {
      if (!ended) hear(payload, topicOf(neighbour));
    });
    if (!ended) throw "a search needs each neighbour's trajectory";
    return ended - began;
  };

  /** Notes, as a tick would see it, how old each picture has grown when the next one takes its place. */
  const watchFixes = (): void => {
    const ages: number[] = [];
    let seenAt = pose.seenAt;
    let left: number = Timed.Watch;
    const end = (endWatch = () => {
      clearInterval(timer);
      endWatch = undefined;
      return ages;
    });
    const timer = setInterval(() => {
      if (pose.seenAt !== seenAt) ages.push(getTime() - seenAt);
      seenAt = pose.seenAt;
      if (!--left) end();
    }, Tick.Seconds * 1000);
  };

  const watched = endWatch ? endWatch() : [];
  switch (request.what) {
    case "link":
      return link.roundTrip;
    case "loop": {
      let turns = 64;
      let seconds: number;
      while ((seconds = timeLoop(turns)) < Timed.Loop) turns *= 4;
      return seconds / turns;
    }
    case "tick":
      return timeTick();
    case "search":
      return timeSearch();
    case "watch":
      watchFixes();
      return null;
    case "ages":
      return watched;
    default:
      throw "it cannot measure that";
  }
}
