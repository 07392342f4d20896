// The scenario's JSON Schema, for editors. `npm run schema` writes it to scenario.schema.json.
import * as z from "zod";
import { point } from "../maps/limits.ts";
import { flightSchema } from "./flights.ts";
import { STEP_FORMS } from "./path.ts";
import { scenarioSchema } from "./schema.ts";
import { shapeSchema } from "./shape-goals.ts";

const MEANINGS: Record<string, string> = {
  size: "Walls stand at 0 and at the size, in metres. Three numbers make the scenario one for quadrotors.",
  boundary: "A polygon round the free space.",
  obstacles: "Polygons, each a list of corners [x, y].",
  boxes: "Each its lowest and its highest corner.",
  cell: "Metres: the side of a MovingAI map's cells.",
  scale: "Metres of one unit of a polygon map file.",
  defaults: "Settings for every robot. A robot's own value wins.",
  robots: "A list, or a CSV file with the columns id, x and y.",
  goals: "Points, of which any may be taken; a CSV file of them; or a word or a drawing.",
  goal: "This robot's own goal.",
  path: "A fixed path: points, lines, arcs and clothoids, or a CSV file of points.",
  parked: "It stays where it is, even if it is in the way.",
  heading: "Radians, from the x axis towards the y axis.",
  radius: "Metres.",
  halfHeight: "Metres, of the ellipsoid round a quadrotor and its downwash.",
  margin: "Metres added to the radius when planning, to cover tracking error.",
  maxSpeed: "Metres a second.",
  maxAccel: "Metres a second squared.",
  maxTurnRate: "Radians a second, for a differential drive.",
  latency: "Seconds that plans allow for a neighbour's report to arrive.",
  timeGap: "Seconds for which no other quadrotor comes where this one has been.",
  formation: "All robots travel together.",
  k: "0 keeps a formation together, and more splits it more readily.",
  moving: "Obstacles with a timetable, for fixed paths.",
  waves: "Lists of goals, each flown when the one before is done.",
  objective: "makespan is the latest arrival, and total the sum of arrivals.",
  rounds: "Whether goals that are left over are visited in further rounds.",
};

export function scenarioJsonSchema(): object {
  const table = z.union([z.string(), z.strictObject({ file: z.string() })]);
  const orTable = (schema: z.ZodType): z.ZodType => z.union([schema, table]);
  const { robots, goals } = scenarioSchema.shape;
  const path = orTable(z.array(z.union([point, ...STEP_FORMS])).min(1)).optional();
  const floor = scenarioSchema.extend({
    robots: orTable(z.array(robots.element.extend({ path })).min(1)),
    goals: orTable(z.union([goals.unwrap(), shapeSchema])).optional(),
  });
  const goalsInAir = orTable(flightSchema.shape.goals.unwrap());
  const air = flightSchema.extend({
    robots: orTable(flightSchema.shape.robots),
    goals: goalsInAir.optional(),
    waves: z.array(goalsInAir).min(1).optional(),
  });
  const schema = z.toJSONSchema(z.union([floor, air]), { io: "input", target: "draft-7", reused: "ref" });
  const explain = (_: string, value: { properties?: Record<string, object> } | null): unknown => {
    const properties = Object.entries(value?.properties ?? {}).map(([key, property]) => [
      key,
      { description: MEANINGS[key], ...property },
    ]);
    return value?.properties ? { ...value, properties: Object.fromEntries(properties) } : value;
  };
  return JSON.parse(JSON.stringify({ title: "A Giveway scenario", ...schema }, explain));
}
