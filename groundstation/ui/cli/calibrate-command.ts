import { stringify } from "yaml";
import { InputError } from "../../base/errors.ts";
import { calibrate, type Rig } from "../../robots/calibration/calibrate.ts";
import { correctCamera } from "../../robots/calibration/correct-camera.ts";
import { saveChanges } from "../../robots/fleet/edit.ts";
import { loadFleet } from "../../robots/fleet/load.ts";
import { openAsker } from "./ask.ts";
import { type RemoteFlags, reachStation } from "./remote.ts";
import { PATIENCE } from "./robot-commands.ts";

export async function runCalibrate(id: string, flags: RemoteFlags & { yes?: boolean }): Promise<void> {
  const fleet = loadFleet(flags.fleet);
  const { file } = fleet;
  const robot = fleet.robots.find((robot) => robot.id === id);
  if (!robot || file === undefined)
    throw new InputError(`robot ${id} is not in a fleet file, where its findings would go`);
  const client = reachStation(fleet, flags);
  const asker = openAsker();
  let isCleared = flags.yes;
  const rig: Rig = {
    pulse: async (left, right, seconds) => {
      if (!isCleared) await asker.ask("Press Enter to start, or Ctrl-C to leave.");
      isCleared = true;
      return client.call("pulse", { id, left, right, seconds }, PATIENCE);
    },
  };
  try {
    const found = await calibrate(robot.hardware, rig, { say: console.log, ask: asker.ask });
    const correction = found.tracker && correctCamera(found.tracker, id, fleet.camera);
    const keys = { ...found.keys, ...correction?.robot };
    console.log(`\n${[...found.lines, ...(correction?.lines ?? [])].join("\n")}\n`);
    if (!flags.yes && /^\s*n/i.test(await asker.ask(`Save this in ${file}, and send it to the robot? [Y/n]`))) {
      console.log(`Nothing was saved. The keys for robot ${id} would be:\n${stringify(keys)}`);
      return;
    }
    saveChanges(file, { robots: new Map([[id, keys]]), camera: correction?.camera });
    console.log(`Saved in ${file}.`);
    const body = loadFleet(file).robots.find((robot) => robot.id === id)?.hardware.body;
    await client.call("body", { id, body }, PATIENCE);
    console.log(`Robot ${id} has restarted with its new settings.`);
  } finally {
    asker.close();
  }
}
