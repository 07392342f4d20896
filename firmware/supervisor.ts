import type { State } from "../planner-core/messages.ts";

/**
 * `sure` and `stray` are verdicts on its position, and `doubt` is the lack of fixes or of the broker. `hold` is a pause
 * or an emergency stop. `test` and `tested` surround a calibration pulse.
 */
export type Event =
  "dispatch" | "ready" | "sure" | "doubt" | "stray" | "hold" | "cancel" | "arrive" | "test" | "tested" | "error";

/**
 * The motors run in "driving" and "testing" alone. An event that a state does not list leaves it unchanged.
 * A row is made when it is needed, as the whole table would hold on to memory.
 */
const rowOf = (state: State): { [event in Event]?: State } | false => {
  switch (state) {
    case "locating":
      return { sure: "idle", test: "testing" };
    case "idle":
    case "arrived":
      return { dispatch: "planning", test: "testing" };
    case "testing":
      return { tested: "locating", hold: "locating", doubt: "locating" };
    case "planning":
      return { ready: "unsure", cancel: "idle" };
    case "unsure":
    case "held":
    case "strayed":
      return { sure: "driving", stray: "strayed", hold: "held", cancel: "idle" };
    case "driving":
      return { doubt: "unsure", stray: "strayed", hold: "held", cancel: "idle", arrive: "arrived" };
    default:
      return false;
  }
};

/** Only a restart leaves "fault". */
export function transition(state: State, event: Event): State {
  const row = rowOf(state);
  return event === "error" ? "fault" : (row && row[event]) || state;
}
