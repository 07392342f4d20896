// Trajectories as Crazyswarm2's `Trajectory.loadcsv` reads them: a header, and for each piece its duration and eight
// coefficients each of x, y, z and yaw, the constant first.
import { listSome, MissionError } from "../../base/errors.ts";
import type { FlightPlan, Piece } from "../../model/plan/flight.ts";
import type { FlightScenario } from "../../model/scenario/flight-scenario.ts";
import { DEGREE, hover, placeOn, wholeRounds } from "./piece.ts";

/** A Crazyflie has 4,096 bytes for trajectories, and a piece takes 33 floats of four bytes. */
export const MOST_PIECES = Math.floor(4096 / (33 * 4));

const POWERS = Array.from({ length: DEGREE + 1 }, (_, power) => power);
const HEADER = ["duration", ...["x", "y", "z", "yaw"].flatMap((axis) => POWERS.map((power) => `${axis}^${power}`))];

/** The text of each file, by its path. A plan of several rounds has a folder for each, as a vehicle holds only one at a time. */
export function toCrazyswarm(scenario: FlightScenario, plan: FlightPlan): Map<string, string> {
  const names = fileNames(scenario.robots.map(({ id }) => id));
  const files = new Map<string, string>();
  wholeRounds(scenario, plan).forEach((tracks, round) => {
    const tooLong = tracks.flatMap(({ length }, robot) =>
      length > MOST_PIECES ? `${scenario.robots[robot].id} needs ${length}` : [],
    );
    if (tooLong.length > 0) {
      throw new MissionError(
        `a Crazyflie holds ${MOST_PIECES} pieces, and in round ${round + 1} ${listSome(tooLong)}; add a wave of goals on the way`,
      );
    }
    tracks.forEach((pieces, robot) => {
      const rows = atLeastTwo(pieces).map(({ duration, axes }) => [duration, ...axes.flat(), ...POWERS.map(() => 0)]);
      const folder = plan.rounds.length > 1 ? `round-${round + 1}/` : "";
      files.set(`${folder}${names[robot]}.csv`, [HEADER, ...rows].map((row) => `${row.join(",")}\n`).join(""));
    });
  });
  return files;
}

/** The loader fails on a file of one row. */
function atLeastTwo(pieces: Piece[]): Piece[] {
  const [only] = pieces;
  const rest = hover(placeOn(only, only.duration), 0.01);
  return pieces.length > 1 ? pieces : [only.duration > 1e-9 ? only : rest, rest];
}

/** Each id with all but ASCII letters, digits, "-" and "_" escaped, and made distinct where a file system ignores case. */
function fileNames(ids: string[]): string[] {
  const taken = new Set<string>();
  return ids.map((id, robot) => {
    const escaped = [...Buffer.from(id)].map((byte) =>
      /[\w-]/.test(String.fromCharCode(byte)) ? String.fromCharCode(byte) : `%${byte.toString(16).padStart(2, "0")}`,
    );
    const plain = escaped.join("").slice(0, 200);
    const name = taken.has(plain.toLowerCase()) ? `${plain}~${robot + 1}` : plain;
    taken.add(name.toLowerCase());
    return name;
  });
}
