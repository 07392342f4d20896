import type { UpdatePart } from "../planner-core/program.ts";
import { type Bank, isOnTrial, isWhole, newestBank, Room, sealOf } from "./banks.ts";
import type { Value } from "./cbor.ts";

/** The loader has unsealed every newer bank that it would not run. So at first, the newest is the one that runs. */
let running: Bank | undefined;

function runningBank(): Bank {
  "seldom";
  return (running = running || newestBank());
}

/** For the status. Without a loader, as in the simulator, there is nothing to tell. */
export function describeProgram(): Value {
  const seal = sealOf(runningBank());
  if (!seal) return {};
  const restart = require("Storage").read("giveway.restart") || null;
  return { version: seal.release, program: seal.program, trial: isOnTrial(runningBank()), restart };
}

export function confirmProgram(): void {
  require("Storage").erase(runningBank() + ".trial");
}

/** Writes a piece of an update to the other bank. Throws the reason if it cannot. */
export function receivePart(part: UpdatePart): void {
  const storage = require("Storage");
  const current = sealOf(runningBank());
  const spare: Bank = runningBank() === "giveway.a" ? "giveway.b" : "giveway.a";
  if (!current) throw "it has no loader; use giveway flash";
  if (isOnTrial(runningBank())) throw "it is trying out another update";
  if (!part.offset) {
    if (storage.getStats().freeBytes < Room.ForUpdate) throw "its Storage is full; restart it";
    storage.erase(spare + ".seal");
    storage.erase(spare + ".tried");
    storage.erase(spare);
  }
  storage.write(spare, part.text, part.offset, part.size);
  const seal = part.seal;
  if (!seal) return;
  if (!isWhole(spare, seal)) throw "the program was damaged on its way";
  seal.serial = current.serial + 1;
  storage.write(spare + ".trial", "1");
  storage.write(spare + ".seal", JSON.stringify(seal));
}
