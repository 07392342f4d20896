import type { FleetService } from "../../station/missions/fleet-service.ts";
import type { StationView } from "../../station/missions/status.ts";
import { describeMission } from "./status-command.ts";

/** Milliseconds. A refused robot tries again every second, and need not fill the screen. */
const QUIET_FOR = 60_000;
const MOST_REMEMBERED = 100;
/** Seconds. */
const LOOK_EVERY = 0.5;

const say = (text: string): void => console.log(`${new Date().toTimeString().slice(0, 8)}  ${text}`);

/** Prints a complaint with the time, unless it has just done so, or has had too many. */
export function createLog(): (text: string) => void {
  const recent = new Set<string>();
  return (text) => {
    if (recent.has(text) || recent.size >= MOST_REMEMBERED) return;
    recent.add(text);
    setTimeout(() => recent.delete(text), QUIET_FOR).unref();
    say(text);
  };
}

/** Prints what changes in the fleet, until the function that it gives is called. */
export function logChanges(service: FleetService, log: (text: string) => void): () => void {
  let told = new Map<string, string>();
  const { clock } = service.station.options;
  let isOver = false;
  const lookLater = (): void => clock.at(clock.now() + LOOK_EVERY, look);
  const look = (): void => {
    if (isOver) return;
    const view = service.view();
    const facts = factsOf(view);
    for (const [subject, fact] of facts) if (fact && told.get(subject) !== fact) say(fact);
    for (const { id, problem } of view.robots) if (problem && view.mission?.time) log(`robot ${id}: ${problem}`);
    for (const [subject, fact] of told) if (fact && !facts.get(subject)) say(OVER[subject] ?? `${subject} is offline`);
    told = facts;
    lookLater();
  };
  lookLater();
  return () => {
    isOver = true;
  };
}

const OVER: Record<string, string> = { broker: "the broker is back", stop: "the emergency stop is released" };

function factsOf({ broker, stopped, mission, robots }: StationView): Map<string, string> {
  return new Map([
    ["broker", broker === "lost" ? "the broker is lost" : ""],
    ["stop", stopped ? "EMERGENCY STOP" : ""],
    ["mission", mission ? describeMission({ ...mission, time: null }) : ""],
    ...robots.map(({ id, state }): [string, string] => [
      `robot ${id}`,
      state === "offline" ? "" : `robot ${id} is online`,
    ]),
  ]);
}
