import type { Part } from "../planner-core/program.ts";
import type { Value } from "./cbor.ts";
import { isOnTrial, isWhole, newestSlot, Room, type Slot, sealOf } from "./slots.ts";

/** The loader has unsealed every newer slot that it would not run. So at first, the newest is the one that runs. */
let running: Slot | undefined;

const runningSlot = (): Slot => (running = running || newestSlot());

/** For the status. Without a loader, as in the simulator, there is nothing to tell. */
export function describeProgram(): Value {
  const seal = sealOf(runningSlot());
  return seal ? { version: seal.release, program: seal.program, trial: isOnTrial(runningSlot()) } : {};
}

export function confirmProgram(): void {
  require("Storage").erase(runningSlot() + ".trial");
}

/** Writes a piece of an update to the other slot. Throws the reason if it cannot. */
export function receivePart(part: Part): void {
  const storage = require("Storage");
  const current = sealOf(runningSlot());
  const spare: Slot = runningSlot() === "giveway.a" ? "giveway.b" : "giveway.a";
  if (!current) throw "it has no loader; use giveway flash";
  if (isOnTrial(runningSlot())) throw "it is trying out another update";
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
