import { type Channel, type Command, Control, Fix, fleetTopic, type State, topic } from "../planner-core/messages.ts";
import type { Board } from "./board.ts";
import { decode, encode, floatsReader } from "./cbor.ts";
import { carryOut } from "./commands.ts";
import { say } from "./console.ts";
import { hearOrders, type Orders } from "./control.ts";
import { readDispatch } from "./dispatch.ts";
import { measure } from "./doctor.ts";
import { createLink, Timing } from "./link.ts";
import { createLocator } from "./locator.ts";
import { createMission, type Mission } from "./mission.ts";
import { connectPacket, publishPacket } from "./mqtt-packets.ts";
import { Tick } from "./reckoning.ts";
import { readSettings, type Settings } from "./settings.ts";
import { describeRobot, statusHead, statusTail } from "./status.ts";
import { type Event, transition } from "./supervisor.ts";
import { every } from "./timers.ts";
import { hearRelay } from "./tracker.ts";
import { setWatchdog } from "./watchdog.ts";

const enum Seconds {
  /** With no newer picture of itself, a robot no longer knows where it is. */
  StaleFix = 2.5,
  /** A blind robot drives only so long after the broker's last answer, as it might be missing a stop. */
  Silence = 3,
  /** Between a blind robot's looks at its reckoning. */
  Reckon = 0.36,
  /** Between looks at whose progress to listen to. */
  Watch = 0.8,
  /** Between repeats of what others may have missed. */
  Repeat = 1,
  /** Beyond its braking time, until a robot that was told to pause is sure to stand. */
  Settle = 0.3,
}

const greet = (settings: Settings): string =>
  connectPacket(
    {
      client: "giveway-" + settings.fleet + "-" + settings.id,
      willTopic: topic(settings.fleet, settings.id, "status"),
      will: encode({ state: "offline" }),
      username: settings.username,
      password: settings.password,
    },
    Timing.KeepAlive,
  );

const isParked = (state: State): boolean => "locating idle arrived fault".includes(state);

/** The robot's program. A board file calls it once. */
export function start(board: Board): void {
  const pose = createLocator(
    board,
    () => (mission ? setTimeout(confirm, 0) : pose.isJolted || signal("sure")),
    () => signal("doubt"),
  );
  let mission: Mission | undefined;
  let state: State = "locating";
  pose.hand(undefined);
  setWatchdog(false);
  // The watchdog outlives a reset(), and the tick does not.
  E.on("kill", setWatchdog);

  const readFix = floatsReader(Fix.Size);
  const settings = readSettings();
  const fleet = settings.fleet;
  const id = settings.id;
  const own = (channel: Channel): string => topic(fleet, id, channel);
  const link = createLink({
    host: settings.host,
    port: settings.port,
    greeting: greet(settings),
    changed: () => {
      orders.echo = status = "";
      signal("doubt");
      // No two boots connect in the same microsecond.
      if (!boot) about = describeRobot(board, (boot = getTime()));
    },
  });
  const orders: Orders = {
    isStopped: false,
    isHeld: false,
    cancelled: 0,
    echo: "",
    known: new Float64Array(Control.Size),
  };
  let missionId = 0;
  let status = "";
  let about = "";
  let boot = 0;
  let commandId = 0;
  let reply = "";

  const tellStatus = (): void => {
    "seldom";
    if (!status) status = statusHead(own("status"), state, missionId, about, orders.echo);
    link.send(status + statusTail(pose));
  };

  const tellAll = (): void => {
    about = describeRobot(board, boot);
    status = "";
    tellStatus();
  };

  const signal = (event: Event): boolean => {
    const next = transition(state, event);
    if (next === state || (next === "testing" && (orders.isHeld || !orders.echo))) return false;
    state = next;
    pose.hand(state === "driving" && mission && mission.follower ? mission.follower.resume() : undefined);
    setWatchdog(state === "driving" || state === "testing");
    // The station may repeat a dispatch when memory is shortest.
    link.listen(own("dispatch"), transition(state, "dispatch") === state ? undefined : hearDispatch);
    status = "";
    if (isParked(state)) setTimeout(tellAll, 0);
    return true;
  };

  /** Judges the newest fix against the route. */
  const confirm = (): void => {
    const follower = mission && mission.follower;
    if (!follower) return;
    if (state !== "driving") {
      const isInDoubt = !orders.echo || getTime() - pose.seenAt > Seconds.StaleFix;
      if (isInDoubt || transition(state, "stray") !== "strayed") return;
    }
    if (!follower.confirm()) signal("stray");
    else if (state !== "driving") signal(orders.isHeld || missionId <= orders.cancelled ? "hold" : "sure");
    if (follower.arrived) signal("arrive");
    (mission as Required<Mission>).reports.report();
  };

  const ready = (): void => {
    signal("ready");
    confirm();
  };

  const endMission = (): void => {
    if (mission) mission.closed = true;
    mission = undefined;
    link.unsubscribeEndingIn("/trajectory");
    link.unsubscribeEndingIn("/progress");
  };

  /** Cuts the motors, and ends the mission if it is cancelled. */
  const standStill = (): void => {
    signal("hold");
    if (missionId <= orders.cancelled && signal("cancel")) endMission();
  };

  const hearDispatch = (payload: string): void => {
    "seldom";
    const received = getTime();
    const dispatch = readDispatch(payload);
    if (!dispatch || dispatch.mission <= missionId || dispatch.mission <= orders.cancelled) return;
    if (dispatch.boot !== undefined && dispatch.boot !== boot) return;
    endMission();
    missionId = dispatch.mission;
    signal("dispatch");
    // In an event of its own, when the packet's memory is free again.
    setTimeout(() => {
      "seldom";
      if (state !== "planning" || dispatch.mission !== missionId) return;
      mission = createMission({ board, fleet, id, link, pose, ready }, dispatch, received + dispatch.startIn);
    }, 0);
  };

  process.on("uncaughtException", (error) => {
    signal("error");
    say("Giveway stopped: " + error);
  });

  link.subscribe(fleetTopic(fleet, "control"), (payload) => {
    "seldom";
    if (!hearOrders(orders, payload)) return;
    status = "";
    setTimeout(tellStatus, 0);
    if (!orders.isHeld && !(missionId && missionId <= orders.cancelled)) return;
    if (orders.isStopped || state !== "driving") standStill();
    else {
      (mission as Required<Mission>).follower.halt();
      setTimeout(standStill, ((mission as Mission).braking + Seconds.Settle) * 1000);
    }
  });

  link.subscribe(own("dispatch"), undefined);

  link.subscribe(own("command"), (payload) => {
    "seldom";
    const command = (isParked(state) || state === "testing") && (decode(payload) as unknown as Command | undefined);
    if (!command || command.boot !== boot || typeof command.id !== "number") return;
    if (!(command.id >= (commandId || 1) && command.id < Infinity)) return;
    if (command.id > commandId) {
      commandId = command.id;
      try {
        const isMeasure = command.verb === "measure";
        if (isMeasure && state === "testing") throw "its motors are running";
        // A measurement needs the memory that the last mission still holds.
        if (isMeasure) endMission();
        const value = isMeasure ? measure(command.value, board, pose, link) : carryOut(command, board, pose, signal);
        reply = encode({ id: commandId, value });
      } catch (refusal) {
        reply = encode({ id: commandId, error: "" + refusal });
      }
      if (state === "testing" && mission) endMission();
      tellAll();
    }
    link.send(publishPacket(own("reply"), reply));
  });

  const askForRelay = (): void =>
    link.subscribe(fleetTopic(fleet, "relay"), (payload) => {
      "seldom";
      hearRelay(payload, link, own("position"), pose.hear);
    });

  if (board.blind) {
    every(Seconds.Reckon * 1000, () => pose.reckon(link.up && getTime() - link.answeredAt < Seconds.Silence));
  } else {
    link.subscribe(own("fix"), (payload) => {
      const fix = readFix(payload);
      if (fix) pose.hear(fix, link);
    });
    askForRelay();
  }

  // Each job has its own timer, so that none holds up the event loop for long.
  every(Tick.Seconds * 1000, pose.tick);
  every(Seconds.Watch * 1000, () => mission && mission.reports && mission.reports.watch());
  // These packets leave in one write. A second one would wait for the broker to acknowledge the first.
  every(Seconds.Repeat * 1000, () => {
    if (getTime() - pose.seenAt > Seconds.StaleFix) {
      if (state === "driving") signal("doubt");
      // It may have missed that the station is gone.
      else if (state === "unsure" && !board.blind) askForRelay();
    }
    link.maintain(link.up || !board.join || board.join());
    if (status) tellStatus();
    else setTimeout(tellStatus, 0);
    if (!mission) return;
    if (mission.reports) mission.reports.repeat();
    if (mission.announce) mission.announce();
  });
  if (!board.join) link.maintain(true);
  say("Giveway started");
}
