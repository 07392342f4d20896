import type { State } from "../planner-core/messages.ts";

/** `sure`, `doubt` and `stray` are the control tick's verdicts. */
export type Event = "dispatch" | "planned" | "sure" | "doubt" | "stray" | "arrive" | "error";

/** The motors run in "driving" and in no other state. An event that a state does not list leaves it unchanged. */
const TRANSITIONS: { [state in State]?: { [event in Event]?: State } } = {
  idle: { dispatch: "planning" },
  planning: { planned: "unsure" },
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
