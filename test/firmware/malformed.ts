import { MAX_MISSION, MAX_NEIGHBOURS } from "../../planner-core/messages.ts";
import { Segment } from "../../planner-core/route.ts";
import { Order, Zone } from "../../planner-core/zones.ts";
import { crossed, crossing } from "./dispatches.ts";

const sound = crossed(Order.Theirs, "lower");
const changed = (changes) => ({ ...sound, ...changes });
const withField = (key, field, value) => changed({ [key]: sound[key].with(field, value) });
const crowd = MAX_NEIGHBOURS + 1;

/** Messages that are no dispatch, by what is wrong with each. */
export const MALFORMED = {
  null: null,
  "a number": 5,
  text: "mission",
  "a list": [sound],
  "a float array": sound.route,
  ...Object.fromEntries(
    Object.keys(sound).flatMap((key) => [
      [`a dispatch without ${key}`, Object.fromEntries(Object.entries(sound).filter(([other]) => other !== key))],
      [`${key} as text`, changed({ [key]: "1" })],
      [`${key} as null`, changed({ [key]: null })],
      [`${key} as NaN`, changed({ [key]: NaN })],
      [`${key} as Infinity`, changed({ [key]: Infinity })],
    ]),
  ),
  "a fractional mission": changed({ mission: 5.5 }),
  "too high a mission": changed({ mission: MAX_MISSION + 1 }),
  "no speed": changed({ maxSpeed: 0 }),
  "a negative acceleration": changed({ maxAccel: -1 }),
  "an empty route": changed({ route: new Float32Array(0) }),
  "part of a segment": changed({ route: sound.route.slice(1) }),
  "a route of doubles": changed({ route: Float64Array.from(sound.route) }),
  "NaN in the route": withField("route", Segment.X, NaN),
  "a segment with no speed": withField("route", Segment.Speed, 0),
  "a segment of negative length": withField("route", Segment.Length, -1),
  "part of a zone": changed({ zones: sound.zones.slice(1) }),
  "Infinity in a zone": withField("zones", Zone.Enter, Infinity),
  "a zone with an unlisted neighbour": withField("zones", Zone.Neighbour, 1),
  "a zone with a negative neighbour": withField("zones", Zone.Neighbour, -1),
  "a zone with a fractional neighbour": withField("zones", Zone.Neighbour, 0.5),
  "zones out of order": changed({
    zones: Float32Array.of(...crossing(Order.Theirs).with(Zone.Enter, 1), ...crossing(Order.Theirs)),
  }),
  "a neighbour without a priority": changed({ neighbours: ["other", "another"] }),
  "too many neighbours": changed({ neighbours: Array(crowd).fill("n"), priorities: new Float32Array(crowd) }),
};
