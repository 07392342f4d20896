// Work on parked robots, through the station.

import { InputError, MissionError } from "../../base/errors.ts";
import { buildForBoard } from "../../robots/build/boards.ts";
import { hardwareOf } from "../../robots/flash/job.ts";
import { findFleet } from "../../robots/fleet/home.ts";
import { loadFleet } from "../../robots/fleet/load.ts";
import { NoStation } from "../../station/api/client.ts";
import { type RobotOutcome, tellOutcomes } from "./outcomes.ts";
import { type RemoteFlags, reachStation } from "./remote.ts";

/** Seconds that the station may take over one robot. */
export const PATIENCE = 600;
/** Robots that are worked on at once. More would crowd the Wi-Fi. */
const AT_ONCE = 6;

/** One robot's failure does not keep the others from their turn. */
async function forEachRobot(done: string, ids: string[], work: (id: string) => Promise<unknown>): Promise<void> {
  const outcomes = [...new Set(ids)].map((id): RobotOutcome => ({ id }));
  const waiting = outcomes.values();
  const serve = async (): Promise<void> => {
    for (const outcome of waiting) {
      await work(outcome.id).catch((error: unknown) => {
        if (!(error instanceof MissionError) || error instanceof NoStation) throw error;
        outcome.error = error.message;
      });
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, serve));
  tellOutcomes(done, outcomes);
}

export async function runPlace(
  id: string | undefined,
  pose: (number | undefined)[],
  flags: RemoteFlags,
): Promise<void> {
  const fleet = loadFleet(flags.fleet);
  const [x, y, heading] = pose;
  if (x !== undefined && heading === undefined) throw new InputError("a place is x, y and heading; give all three");
  const blind = fleet.robots.filter(({ hardware }) => hardware.position === "encoders");
  const ids = id === undefined ? blind.map((robot) => robot.id) : [id];
  if (ids.length === 0)
    throw new InputError("the fleet file has no robot with position: encoders; name a robot and its place");
  const places = new Map(
    ids.map((id) => {
      const robot = fleet.robots.find((robot) => robot.id === id);
      if (x !== undefined) return [id, { x, y, heading }];
      if (!robot?.start) throw new InputError(`robot ${id} has no start in the fleet file; give its x, y and heading`);
      return [id, { x: robot.start[0], y: robot.start[1], heading: robot.heading }];
    }),
  );
  const client = reachStation(fleet, flags);
  await forEachRobot("Placed", ids, (id) => client.call("place", { id, ...places.get(id) }, PATIENCE));
}

export async function runForget(ids: string[], flags: RemoteFlags): Promise<void> {
  const client = reachStation(findFleet(flags.fleet), flags);
  await forEachRobot("Forgot", ids, (id) => client.call("forget", { id }));
}

export async function runUpdate(
  given: string[],
  flags: RemoteFlags & { board?: string; hardware?: boolean },
): Promise<void> {
  const fleet = loadFleet(flags.fleet);
  const ids = given.length > 0 ? given : fleet.robots.map(({ id }) => id);
  if (ids.length === 0) throw new InputError("name the robots, or list them in a fleet file");
  const unlisted = ids.find((id) => !fleet.robots.some((robot) => robot.id === id));
  if (unlisted !== undefined && (flags.hardware || (flags.board ?? fleet.defaultKeys.board) === undefined)) {
    throw new InputError(`robot ${unlisted} is not in the fleet file${flags.hardware ? "" : "; give its --board"}`);
  }
  const programs = new Map<string, string>();
  for (const board of new Set(ids.map((id) => hardwareOf(fleet, id, flags).board)))
    programs.set(board, await buildForBoard(board));
  const client = reachStation(fleet, flags);
  await forEachRobot("Updated", ids, async (id) => {
    const { board, body } = hardwareOf(fleet, id, flags);
    console.log(`${id}: sending the program`);
    const { updated } = await client.call<{ updated: boolean }>(
      "program",
      { id, program: programs.get(board) },
      PATIENCE,
    );
    console.log(`${id}: ${updated ? "runs the new program" : "has this program already"}`);
    if (flags.hardware) await client.call("body", { id, body }, PATIENCE);
  });
}
