import { setTimeout as sleep } from "node:timers/promises";
import { MissionError } from "../../base/errors.ts";
import { show } from "../../base/input/source.ts";
import { BoardConsole } from "./board-console.ts";
import { type FlashJob, filesOf } from "./job.ts";
import { Port } from "./port.ts";

/** The firmware is checked against this version's source and behaviour alone. */
const [MAJOR, MINOR] = [2, 29];
/** Saved programs go first. `.boot0` to `.boot3` hold a board's own setup, and stay. */
const OLD_FILES = [
  ...[".bootcde", ".bootrst", ".varimg"],
  ...["a", "b"].flatMap((bank) => [".seal", ".trial", ".tried", ""].map((ending) => `giveway.${bank}${ending}`)),
];
/** Seconds: for the program to start, to see that it stays up, and for a port to come back after a reboot. */
const [BOOTING, SETTLING, RETURNING] = [30, 1.5, 15];

export interface FlashProgress {
  step(text: string, share?: number): void;
  warn(text: string): void;
}

interface BoardFacts {
  board: string;
  version: string;
  modules: string;
  /** Whether its build has Bluetooth. Only `ESP32.getState()` tells if that is on, and it crashes Espruino's master. */
  hasBle: boolean;
  /** From an earlier flashing. */
  settings?: { wifi?: object; bluetooth?: boolean };
}

const FACTS = `{board:process.env.BOARD,version:process.env.VERSION,modules:process.env.MODULES,
  hasBle:typeof ESP32!="undefined"&&!!ESP32.enableBLE,
  settings:(function(s){return s&&{wifi:s.wifi,bluetooth:s.bluetooth}})(require("Storage").readJSON("giveway.json",true))
  }`.replace(/\n\s*/g, "");

/** After its answer has left. The note is the one that `restart` in firmware/banks.ts leaves. */
const LAST_REBOOT = 'require("Storage").write("giveway.asked","1")&&setTimeout(E.reboot,300)';

/** Throws a `MissionError` unless the robot has been seen to run the program. */
export async function flashRobot(job: FlashJob, path: string, progress: FlashProgress): Promise<void> {
  progress.step(`connecting to ${path}`);
  let board = new BoardConsole(await Port.open(path));
  try {
    await board.greet();
    const facts = await board.evaluate<BoardFacts>(FACTS, "telling what it is");
    checkBoard(facts, job);
    const isChip = facts.board !== "LINUX";
    const isRemote = isChip && path.startsWith("tcp://");
    const wifi = job.settings.wifi ?? facts.settings?.wifi;
    if (isChip && !wifi) throw new MissionError("it has no Wi-Fi yet; give wifi in the fleet file, or --wifi");
    if (isRemote && !job.settings.telnet) {
      throw new MissionError("the program closes the console on the network; flash it over USB, or set telnet: true");
    }

    // A program of Giveway's cuts its motors when it is reset.
    await reset(board);
    await board.evaluate(
      `${JSON.stringify(OLD_FILES)}.forEach(function(f){require("Storage").erase(f)})`,
      "erasing the old program",
    );
    const bluetooth = isRemote && facts.hasBle && (!facts.settings || facts.settings.bluetooth);
    if (bluetooth)
      progress.warn("Bluetooth may be on, with an open console and slower Wi-Fi; flashing over USB turns it off");
    if (facts.board === "ESP32_IDF4")
      progress.warn("this build's watchdog cannot stop a frozen robot; install the standard one");
    // Only a reboot frees the old program's PWM channels. Over the network it would lose its Wi-Fi, so there it comes last.
    if (isChip && !isRemote) {
      progress.step(facts.hasBle ? "turning Bluetooth off, and rebooting" : "rebooting");
      board.tell(facts.hasBle ? "ESP32.enableBLE(false)" : "E.reboot()");
      await sleep(1000);
      await board.port.close();
      board = await afterReboot(path);
    }
    await board.evaluate('require("Storage").compact()', "making room");
    for (const [name, text] of filesOf({
      ...job,
      settings: { ...job.settings, wifi, bluetooth: bluetooth || undefined },
    })) {
      await board.store(name, text, text === job.program.text ? (share) => progress.step("writing", share) : undefined);
    }
    progress.step("verified; starting it");
    await seeBoot(board, isChip);
    if (isChip) await board.evaluate(LAST_REBOOT, "rebooting");
  } finally {
    await board.port.close();
  }
}

function checkBoard({ board, version, modules }: BoardFacts, { hardware }: FlashJob): void {
  if (hardware.builds.length > 0 && !hardware.builds.includes(board)) {
    throw new MissionError(`the board says that it is ${show(board)}, which is not ${hardware.board}; check --board`);
  }
  const [major, minor] = (/^(\d+)v(\d+)/.exec(version) ?? [0, 0, 0]).slice(1).map(Number);
  if (major < MAJOR || (major === MAJOR && minor < MINOR)) {
    throw new MissionError(`it has Espruino ${show(version)}, and Giveway needs ${MAJOR}v${MINOR} or later`);
  }
  const missing = ["net", "Storage", "crypto"].filter((name) => !String(modules).split(",").includes(name));
  if (missing.length > 0)
    throw new MissionError(`its build of Espruino lacks ${missing.join(" and ")}; install the standard one`);
}

async function reset(board: BoardConsole): Promise<void> {
  board.tell("reset()");
  await sleep(500);
  await board.greet();
}

/** A chip's own USB port is gone while it reboots. */
async function reopen(path: string): Promise<Port> {
  for (const end = Date.now() + RETURNING * 1000; ; await sleep(500)) {
    try {
      return await Port.open(path);
    } catch (error) {
      if (Date.now() > end) throw error;
    }
  }
}

async function afterReboot(path: string): Promise<BoardConsole> {
  let board: BoardConsole | undefined;
  try {
    board = new BoardConsole(await reopen(path));
    await board.greet();
    return board;
  } catch (error) {
    await board?.port.close();
    throw new MissionError(
      `it did not come back from its reboot (${(error as Error).message}); ` +
        "if it reboots for ever, run esptool's erase_flash and install Espruino again",
    );
  }
}

/** Runs the loader as a boot does, and keeps the console. The program's errors quote only the program. */
async function seeBoot(board: BoardConsole, isChip: boolean): Promise<void> {
  const trouble = /(?:Uncaught|Giveway stopped:) ([ -~]*)[\r\n]/;
  if (isChip) {
    // As `load()`, which would forget that someone listens.
    await reset(board);
    board.tell('listening=true;setTimeout(require("Storage").read(".bootcde"),0)');
  } else board.tell("load()");
  const sign = await board.port.expect(new RegExp(`${trouble.source}|Giveway started`), BOOTING);
  const failure = sign && (await board.port.expect(trouble, SETTLING));
  if (!sign || failure)
    throw new MissionError(`the program was written, but did not start${failure ? `: ${failure[1]}` : ""}`);
}
