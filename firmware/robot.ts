import { min } from "../planner-core/math.ts";
import { type Channel, Fix, LEAST_MARGIN, type State, topic } from "../planner-core/messages.ts";
import type { Board, Settings } from "./board.ts";
import { encode, fixedFloats } from "./cbor.ts";
import { readDispatch } from "./dispatch.ts";
import { createLink } from "./link.ts";
import { createLocator, TICK } from "./locator.ts";
import { createMission, type Mission } from "./mission.ts";
import { type Event, transition } from "./supervisor.ts";

/** Seconds. With no newer picture of itself, a robot no longer knows where it is. */
const STALE_FIX = 2.5;

/** The robot's program. A board file calls it once. */
export function start(board: Board): void {
  board.drive(0, 0, 0);
  const settings = require("Storage").readJSON("giveway.json", true) as Settings | undefined;
  if (!settings || settings.version !== 1) throw new Error("Storage has no giveway.json of version 1");

  const own = (channel: Channel): string => topic(settings.fleet, settings.id, channel);
  const fixFormat = fixedFloats(Fix.Size);
  const pose = createLocator(board);
  let state: State = "idle";
  let mission: Mission | undefined;
  let missionId = 0;
  let margin = LEAST_MARGIN;
  /** Whether the state is one that the control tick judges. */
  let underWay = false;
  /** Seconds that a tick takes to reach the motors. The tick plans for that moment, not for its own start. */
  let thinking = 0;

  const signal = (event: Event): void => {
    const next = transition(state, event);
    if (next === state) return;
    if (state === "driving") pose.stop();
    state = next;
    underWay = state === "driving" || state === "unsure" || state === "strayed";
    if (!underWay) setTimeout(tellStatus, 0);
  };

  const fail = (error: unknown): void => {
    signal("error");
    print("Giveway stopped: " + error);
  };

  const link = createLink({
    host: settings.host,
    port: settings.port,
    client: "giveway-" + settings.fleet + "-" + settings.id,
    willTopic: own("status"),
    will: encode({ state: "offline" }),
    onError: fail,
  });

  const tellStatus = (): void =>
    link.publish(own("status"), encode({ state, mission: missionId, offset: mission ? mission.offset(getTime()) : 0 }));

  const takeDispatch = (payload: string): void => {
    const received = getTime();
    const dispatch = transition(state, "dispatch") === "planning" && readDispatch(payload);
    if (!dispatch || dispatch.mission <= missionId) return;
    if (mission) mission.close();
    mission = undefined;
    missionId = dispatch.mission;
    margin = dispatch.margin > LEAST_MARGIN ? dispatch.margin : LEAST_MARGIN;
    signal("dispatch");
    mission = createMission({ board, settings, link, pose }, dispatch, received + dispatch.startIn, () =>
      signal("planned"),
    );
  };

  const control = (): void => {
    const began = getTime();
    const now = began + thinking;
    const driven = pose.update(now, margin);
    if (!underWay || !mission) return;
    const verdict = link.up && now - pose.seenAt < STALE_FIX ? (mission.locate(driven) ? "sure" : "stray") : "doubt";
    if (verdict !== "sure" || state !== "driving") signal(verdict);
    else if (mission.drive(now)) signal("arrive");
    thinking += (min(getTime() - began, TICK / 2) - thinking) / 8;
  };

  // Each job has its own timer, so that none holds up the event loop for long.
  const every = (seconds: number, job: () => void): void => {
    setInterval(() => {
      try {
        job();
      } catch (error) {
        fail(error);
      }
    }, seconds * 1000);
  };

  link.subscribe(own("dispatch"), takeDispatch);
  link.subscribe(own("fix"), (payload) => {
    const fix = fixFormat.read(payload);
    if (fix) pose.hear(fix, getTime());
  });
  link.maintain(getTime(), true);
  every(TICK, control);
  every(2 * TICK, () => mission && mission.talk());
  every(1, () => {
    link.maintain(getTime(), state !== "driving");
    if (mission) mission.repeat();
  });
  every(1, tellStatus);
}
