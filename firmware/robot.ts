import { type Channel, Fix, LEAST_MARGIN, type State, topic } from "../planner-core/messages.ts";
import type { Board, Settings } from "./board.ts";
import { encode, fixedFloats } from "./cbor.ts";
import { readDispatch } from "./dispatch.ts";
import { createLink } from "./link.ts";
import { createLocator, type Pilot, TICK } from "./locator.ts";
import { createMission, type Mission } from "./mission.ts";
import { publishPacket } from "./mqtt-packets.ts";
import { type Event, transition } from "./supervisor.ts";

/** Seconds. With no newer picture of itself, a robot no longer knows where it is. */
const STALE_FIX = 2.5;
/** Seconds between looks at whose progress to listen to. */
const WATCH_EVERY = 0.4;

/** The robot's program. A board file calls it once. */
export function start(board: Board): void {
  /** Set in the state "driving" alone. Without it, nothing commands the motors. */
  let pilot: Pilot | undefined;
  const pose = createLocator(board);
  let mission: Mission | undefined;
  let state: State = "locating";
  pose.stop();

  const readFix = fixedFloats(Fix.Size).read;
  const settings = require("Storage").readJSON("giveway.json", true) as Settings | undefined;
  if (!settings || settings.version !== 1) throw new Error("Storage has no giveway.json of version 1");
  const own = (channel: Channel): string => topic(settings.fleet, settings.id, channel);
  let missionId = 0;
  let status = "";

  const tellStatus = (): void => {
    if (!status) status = publishPacket(own("status"), encode({ state, mission: missionId }));
    link.send(status);
  };

  const signal = (event: Event): void => {
    const next = transition(state, event);
    if (next === state) return;
    if (pilot) pose.stop();
    if (pilot && mission) mission.follower.halt();
    state = next;
    pilot = mission && state === "driving" ? mission.follower.pilot : undefined;
    status = "";
    if (state === "idle" || state === "arrived") setTimeout(tellStatus, 0);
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

  const isInDoubt = (): boolean => !link.up || getTime() - pose.seenAt > STALE_FIX;

  /** Judges the newest fix. */
  const confirm = (current: Mission): void => {
    const follower = current.follower;
    const before = follower.passed;
    if (!follower.confirm()) signal("stray");
    else if (!pilot && !isInDoubt()) signal("sure");
    if (follower.arrived) signal("arrive");
    if (follower.passed > before || follower.arrived) current.report();
  };

  const takeFix = (payload: string): void => {
    const fix = readFix(payload);
    if (!fix || !pose.hear(fix, mission ? mission.margin : LEAST_MARGIN)) return;
    if (mission && (pilot || state === "unsure" || state === "strayed")) confirm(mission);
    else signal("sure");
  };

  const takeDispatch = (payload: string): void => {
    const received = getTime();
    const dispatch = transition(state, "dispatch") === "planning" && readDispatch(payload);
    if (!dispatch || dispatch.mission <= missionId) return;
    if (mission) mission.close();
    mission = undefined;
    missionId = dispatch.mission;
    status = "";
    signal("dispatch");
    mission = createMission({ board, settings, link, pose }, dispatch, received + dispatch.startIn, () => {
      signal("ready");
      if (mission && !isInDoubt()) confirm(mission);
    });
  };

  // Each job has its own timer, so that none holds up the event loop for long.
  const every = (seconds: number, job: (pilot: Pilot | undefined) => void): void => {
    setInterval(() => {
      try {
        job(pilot);
      } catch (error) {
        fail(error);
      }
    }, seconds * 1000);
  };

  link.subscribe(own("dispatch"), takeDispatch);
  link.subscribe(own("fix"), takeFix);
  link.maintain(true);
  every(TICK, pose.tick);
  every(WATCH_EVERY, () => mission && mission.watch());
  every(1, () => {
    if (pilot && isInDoubt()) signal("doubt");
    link.maintain(!pilot);
    tellStatus();
  });
  every(1, () => mission && mission.repeat());
}
