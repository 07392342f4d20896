import "./node-globals.ts";
import { describe, expect, test } from "vitest";
import { readDispatch } from "../../firmware/dispatch.ts";
import { encode } from "../../groundstation/robots/wire.ts";
import { MAX_MISSION, MAX_NEIGHBOURS } from "../../planner-core/messages.ts";
import { Order } from "../../planner-core/zones.ts";
import { hasEspruino } from "../support/espruino.ts";
import { textOf } from "./bytes.ts";
import { alone, crossed, crossing, ENTER, hold } from "./dispatches.ts";
import { MALFORMED } from "./malformed.ts";
import { runBatch } from "./run-batch.ts";

const SOUND = {
  "no neighbours": alone(),
  "a zone": crossed(Order.Open, "higher"),
  "a hold and no neighbours": alone({ zones: Float32Array.from(hold(0, 3)) }),
  "a hold where a zone begins": crossed(Order.Mine, "lower", {
    zones: Float32Array.of(...crossing(Order.Mine), ...hold(ENTER, 3)),
  }),
  "a time 0 that has passed": alone({ startIn: -2.5 }),
  "the last mission number": alone({ mission: MAX_MISSION }),
  "the most neighbours": alone({
    neighbours: Array(MAX_NEIGHBOURS).fill("n"),
    priorities: new Float32Array(MAX_NEIGHBOURS),
  }),
  "a key that it does not know": alone({ colour: "red" }),
};

const sent = (message) => textOf(encode(message));

test.each(Object.entries(SOUND))("reads a dispatch with %s", (_, dispatch) => {
  expect(readDispatch(sent(dispatch))).toEqual(dispatch);
});

test.each(Object.entries(MALFORMED))("refuses %s", (_, message) => {
  expect(readDispatch(sent(message))).toBeUndefined();
});

describe.skipIf(!hasEspruino)("on the real interpreter", () => {
  test("takes and refuses the same", async () => {
    const messages = { ...SOUND, ...MALFORMED };
    const verdicts = await runBatch("dispatch", Object.values(messages).map(sent));
    expect(verdicts).toHaveLength(Object.keys(messages).length);
    expect(Object.keys(messages).filter((_, index) => verdicts[index])).toEqual(Object.keys(SOUND));
  });
});
