// The campaign's missions in which all robots travel together.
import type { Point } from "../../base/geometry/point.ts";
import type { Random } from "../../base/random.ts";
import { parseScenario } from "../../model/scenario/load.ts";
import type { Scenario } from "../../model/scenario/scenario.ts";
import { drawRobot, type FleetType } from "./fleet-type.ts";

/** Metres, before scaling: between parked robots, and the least that a shape is from a wall. */
const [APART, BORDER] = [0.26, 0.2];

/** A hall with a bay at each end, and one or two rows of pillars between them. One fleet in five comes back. */
export function drawFormation(count: number, type: FleetType, random: Random): Scenario {
  const scaled = ([x, y]: Point): Point => [x * type.scale, y * type.scale];
  const columns = Math.ceil(Math.sqrt(count));
  const shape = count > 8 ? "block" : ["block", "line", "wedge", "circle"][Math.floor(4 * random.next())];
  const bay = 0.3 * (shape === "block" ? columns : count) + 2 * BORDER;
  const height = bay + random.between(0.2, 1);
  const rows = random.next() < 0.5 ? [0.6] : [0.6, 1.5];
  const width = 2 * bay + rows[rows.length - 1] + 1;
  const obstacles = rows.flatMap((from) => {
    const pillars = random.next() < 0.5 ? 1 : 2;
    return Array.from({ length: pillars }, (_, pillar): Point[] => {
      const [x, y] = [bay + from + random.between(0, 0.2), ((pillar + 1) * height) / (pillars + 1)];
      const corners = 3 + Math.floor(3 * random.next());
      const [turn, reach] = [random.between(0, 7), random.between(0.1, 0.25) * (height / pillars)];
      return Array.from({ length: corners }, (_, corner): Point => {
        const angle = turn + (2 * Math.PI * corner) / corners;
        return scaled([x + 0.2 * Math.cos(angle), y + reach * Math.sin(angle)]);
      });
    });
  });
  const jitter = (): number => random.between(-0.025, 0.025);
  const robots = Array.from({ length: count }, (_, index) => ({
    ...drawRobot(index, type, random),
    start: scaled([
      BORDER + APART * Math.floor(index / columns) + jitter(),
      height / 2 + APART * ((index % columns) - (columns - 1) / 2) + jitter(),
    ]),
  }));
  const far = scaled([width - bay / 2, height / 2]);
  const to = random.next() < 0.2 ? [far, scaled([bay / 2, height / 2])] : far;
  const k = [0, 30, 100, 300][Math.floor(4 * random.next())];
  return parseScenario({ map: { size: scaled([width, height]), obstacles }, robots, formation: { to, k, shape } });
}
