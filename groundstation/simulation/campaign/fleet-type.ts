// What kind of robots a mission of the campaign has, and on what kind of floor. Metres, seconds and radians.
import { LEAST_MARGIN } from "../../../planner-core/messages.ts";
import { Random } from "../../base/random.ts";

type Range = [least: number, most: number];

export interface FleetType {
  counts: Range;
  speeds: Range;
  accelerations: Range;
  radii: Range;
  maxTurnRate: number;
  /** A robot's margin is its top speed divided by this, but at least `LEAST_MARGIN`. */
  speedPerMargin: number;
  /** All lengths of a floor are multiplied by this. */
  scale: number;
  floor: "open" | "winding" | "doors";
}

/** What a mission's floor needs to know of a robot. */
export interface DrawnRobot {
  id: string;
  radius: number;
  margin: number;
}

const [SLOWEST, FASTEST] = [0.05, 1.5];
/** The speed of the robots in `SMALL_ROBOTS`, from which the others are scaled. */
const USUAL_SPEED = 0.2;
/** The chance that a fleet's margins are less than its speed calls for. */
const THIN = 0.35;

/** Robots like the default one, on an open floor. */
export const SMALL_ROBOTS: FleetType = {
  counts: [4, 30],
  speeds: [0.12, 0.25],
  accelerations: [0.3, 0.6],
  radii: [0.05, 0.07],
  maxTurnRate: 2,
  speedPerMargin: 10,
  scale: 1,
  floor: "open",
};

const marginOf = (speed: number, speedPerMargin: number): number => Math.max(LEAST_MARGIN, speed / speedPerMargin);
const reachOf = ({ radii, speeds, speedPerMargin }: FleetType): number =>
  radii[1] + marginOf(speeds[1], speedPerMargin);

/** As likely from 1 to 2 as from 2 to 4. */
export const logUniform = ([least, most]: Range, random: Random): number => least * (most / least) ** random.next();

/** Faster robots are larger, and speed up and turn faster. */
export function drawFleetType(seed: number): FleetType {
  const random = new Random(seed).fork();
  // A little beyond both ends, so that the ends themselves are drawn.
  const speed = Math.min(FASTEST, Math.max(SLOWEST, logUniform([SLOWEST / 1.05, FASTEST * 1.05], random)));
  const pace = speed / USUAL_SPEED;
  const times = (factor: number, [least, most]: Range): Range => [factor * least, factor * most];
  const suitable = marginOf(speed, SMALL_ROBOTS.speedPerMargin);
  const margin = logUniform(random.next() < THIN ? [LEAST_MARGIN, suitable] : [suitable, 1.5 * suitable], random);
  const floor = (["open", "open", "winding", "doors"] as const)[Math.floor(4 * random.next())];
  // Slow robots, and queues, take long to simulate.
  const most = SMALL_ROBOTS.counts[1] * Math.min(1, pace) * (floor === "open" ? 1 : 0.4);
  const type: FleetType = {
    counts: [2, Math.max(3, Math.round(most))],
    speeds: [Math.max(SLOWEST, speed * random.between(0.5, 1)), speed],
    accelerations: times(pace ** 0.75, SMALL_ROBOTS.accelerations),
    radii: times(Math.max(0.75, pace ** 0.45) * random.between(0.8, 1.2), SMALL_ROBOTS.radii),
    maxTurnRate: Math.max(1, pace ** 0.35) * random.between(1.5, 3),
    speedPerMargin: speed / margin,
    scale: 1,
    floor,
  };
  return { ...type, scale: reachOf(type) / reachOf(SMALL_ROBOTS) };
}

export function drawRobot(index: number, type: FleetType, random: Random): DrawnRobot {
  const maxSpeed = random.between(...type.speeds);
  const robot = {
    id: `r${index + 1}`,
    maxSpeed,
    drive: random.next() < 0.25 ? "holonomic" : "differential",
    radius: random.between(...type.radii),
    margin: marginOf(maxSpeed, type.speedPerMargin),
    heading: random.between(-3, 3),
    maxAccel: random.between(...type.accelerations),
    maxTurnRate: type.maxTurnRate,
  };
  return robot;
}
