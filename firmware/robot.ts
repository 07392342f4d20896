import { type Channel, Fix, LEAST_MARGIN, type State, topic } from "../planner-core/messages.ts";
import type { Board } from "./board.ts";
import { encode, fixedFloats } from "./cbor.ts";
import { readDispatch } from "./dispatch.ts";
import { createLink } from "./link.ts";
import { createLocator, Tick } from "./locator.ts";
import { createMission, type Mission } from "./mission.ts";
import { publishPacket } from "./mqtt-packets.ts";
import { readSettings } from "./settings.ts";
import { type Event, transition } from "./supervisor.ts";

const enum Seconds {
  /** With no newer picture of itself, a robot no longer knows where it is. */
  StaleFix = 2.5,
  /** Between looks at whose progress to listen to. */
  Watch = 0.6,
  /** Between repeats of what others may have missed. */
  Repeat = 1,
}

/** The robot's program. A board file calls it once. */
export function start(board: Board): void {
  const pose = createLocator(board);
  let mission: Mission | undefined;
  let state: State = "locating";
  pose.hand(undefined);

  const readFix = fixedFloats(Fix.Size).read;
  const settings = readSettings();
  const own = (channel: Channel): string => topic(settings.fleet, settings.id, channel);
  const link = createLink({
    host: settings.host,
    port: settings.port,
    client: "giveway-" + settings.fleet + "-" + settings.id,
    willTopic: own("status"),
    will: encode({ state: "offline" }),
  });
  let missionId = 0;
  let status = "";

  const tellStatus = (): void => {
    if (!status) status = publishPacket(own("status"), encode({ state, mission: missionId }));
    link.send(status);
  };

  const signal = (event: Event): void => {
    const next = transition(state, event);
    if (next === state) return;
    state = next;
    pose.hand(state === "driving" && mission && mission.follower ? mission.follower.resume() : undefined);
    status = "";
    if (state === "idle" || state === "arrived") setTimeout(tellStatus, 0);
  };

  const isInDoubt = (): boolean => !link.up || getTime() - pose.seenAt > Seconds.StaleFix;

  /** Judges the newest fix against the route. */
  const confirm = (): void => {
    const follower = mission && mission.follower;
    if (!follower || (state !== "driving" && ((state !== "unsure" && state !== "strayed") || isInDoubt()))) return;
    if (!follower.confirm()) signal("stray");
    else if (state !== "driving") signal("sure");
    if (follower.arrived) signal("arrive");
    (mission as Required<Mission>).journey.report();
  };

  const ready = (): void => {
    signal("ready");
    confirm();
  };

  process.on("uncaughtException", (error) => {
    signal("error");
    print("Giveway stopped: " + error);
  });

  link.subscribe(own("dispatch"), (payload) => {
    const received = getTime();
    const dispatch = transition(state, "dispatch") === "planning" && readDispatch(payload);
    if (!dispatch || dispatch.mission <= missionId) return;
    if (mission) mission.closed = true;
    mission = undefined;
    link.unsubscribeOthers([own("dispatch"), own("fix")]);
    missionId = dispatch.mission;
    status = "";
    signal("dispatch");
    // In an event of its own, when the packet's memory is free again.
    setTimeout(() => {
      if (dispatch.mission !== missionId) return;
      mission = createMission({ board, settings, link, pose, ready }, dispatch, received + dispatch.startIn);
    }, 0);
  });

  link.subscribe(own("fix"), (payload) => {
    const fix = readFix(payload);
    if (!fix || !pose.hear(fix, mission ? mission.margin : LEAST_MARGIN, link.roundTrip)) return;
    if (mission) setTimeout(confirm, 0);
    else signal("sure");
  });

  // Each job has its own timer, so that none holds up the event loop for long.
  setInterval(pose.tick, Tick.Seconds * 1000);
  setInterval(() => mission && mission.journey && mission.journey.watch(), Seconds.Watch * 1000);
  setInterval(() => {
    if (isInDoubt()) signal("doubt");
    link.maintain(state !== "driving");
    tellStatus();
  }, Seconds.Repeat * 1000);
  setInterval(() => {
    if (mission && mission.announcement) link.send(mission.announcement);
    if (mission && mission.journey) mission.journey.repeat();
  }, Seconds.Repeat * 1000);
  link.maintain(true);
}
