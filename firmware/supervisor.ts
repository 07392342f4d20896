import type { State } from "../planner-core/messages.ts";

/** `sure` and `stray` are verdicts on a camera fix. `doubt` is the lack of fixes, or of the broker. */
export type Event = "dispatch" | "ready" | "sure" | "doubt" | "stray" | "arrive" | "error";

/** The motors run in "driving" and in no other state. An event that a state does not list leaves it unchanged. */
const TRANSITIONS: { [state in State]?: { [event in Event]?: State } } = {
  locating: { sure: "idle" },
  idle: { dispatch: "planning" },
  planning: { ready: "unsure" },
  unsure: { sure: "driving", stray: "strayed" },
  driving: { doubt: "unsure", stray: "strayed", arrive: "arrived" },
  strayed: { sure: "driving", dispatch: "planning" },
  arrived: { dispatch: "planning" },
};

/** Only a restart leaves "fault". */
export function transition(state: State, event: Event): State {
  const row = TRANSITIONS[state];
  return event === "error" ? "fault" : (row && row[event]) || state;
}
