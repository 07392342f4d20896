// One mission of the campaign, from its seed.
import { Random } from "../../base/random.ts";
import { parseScenario } from "../../model/scenario/load.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { type LastingFault, ONE_OFF_FAULTS } from "../simulator/fault-kinds.ts";
import type { Faults } from "../simulator/faults.ts";
import { drawFormation } from "./draw-formation.ts";
import { drawSwaps, withOwnGoals } from "./draw-own.ts";
import { drawPaths } from "./draw-paths.ts";
import { drawRooms } from "./draw-rooms.ts";
import { drawFleetType, type FleetType, logUniform } from "./fleet-type.ts";

const [MOST_LOSS, MOST_DELAY] = [0.5, 2];
/** The chance that a mission has each kind of one-off fault. */
const LIKELY = 0.15;
/** The most of each lasting fault, and the chance that a mission has it. */
const LASTING: Record<LastingFault, number> = { deadband: 0.05, sluggish: 0.2, noise: 0.01, misread: 0.01, burst: 3 };
const OFTEN = 0.4;
const [QUICKEST_MOTORS, LEAST_NOISE] = [0.05, 0.001];

export type Kind = "goals" | "own" | "paths" | "formation";
const TURNS: Kind[] = ["paths", "goals", "formation", "own", "goals"];

/** The same seed and kind always give the same mission. Without a kind, two in five have interchangeable goals, and one each of the others. */
export function drawMission(
  seed: number,
  kind: Kind = TURNS[seed % TURNS.length],
  type: FleetType = drawFleetType(seed),
): { scenario: Scenario; faults: Faults } {
  const random = new Random(seed);
  const count = Math.floor(logUniform([type.counts[0], type.counts[1] + 1], random));
  const scenario = {
    goals: () => parseScenario(drawRooms(count, type, random)),
    own: () =>
      random.next() < 0.25 ? drawSwaps(count, type, random) : withOwnGoals(drawRooms(count, type, random), random),
    formation: () => drawFormation(count, type, random),
    paths: () => drawPaths(count, type, random),
  }[kind]();
  return { scenario, faults: drawFaults(scenario.robots.length, random) };
}

function drawFaults(count: number, random: Random): Faults {
  // One in ten has the very worst.
  const upTo = (most: number): number => Math.min(most, random.between(0, most / 0.9));
  const share = (): number => (random.next() < LIKELY ? Math.ceil(random.between(0, count / 5)) / count : 0);
  const faults: Faults = { loss: upTo(MOST_LOSS), delay: upTo(MOST_DELAY), repeat: upTo(0.2), stall: 2 * share() };
  // A frozen robot rolls on until its watchdog bites, and no margin covers that.
  for (const kind of ONE_OFF_FAULTS.ofRobots) if (kind !== "freeze") faults[kind] = share();
  for (const kind of ONE_OFF_FAULTS.ofAll) faults[kind] = random.next() < LIKELY ? 1 : 0;
  for (const [kind, most] of Object.entries(LASTING))
    if (random.next() < OFTEN) faults[kind as LastingFault] = upTo(most);
  // Each of these replaces what the simulator has without it.
  faults.sluggish &&= Math.max(faults.sluggish, QUICKEST_MOTORS);
  faults.noise &&= Math.max(faults.noise, LEAST_NOISE);
  return faults;
}
