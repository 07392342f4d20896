import { statSync } from "node:fs";
import { InputError } from "../../base/errors.ts";
import type { Fleet } from "./fleet.ts";
import { loadFleet } from "./load.ts";

/** The fleet file as it is now, or as it last was if an edit has broken it. */
export function followFleet(first: Fleet, log: (text: string) => void): () => Fleet {
  let fleet = first;
  const changedAt = (): number | undefined =>
    first.file === undefined ? undefined : statSync(first.file, { throwIfNoEntry: false })?.mtimeMs;
  let readAt = changedAt();
  return () => {
    if (changedAt() === readAt) return fleet;
    readAt = changedAt();
    try {
      fleet = { ...loadFleet(first.file), name: first.name };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      log(`${error.message}; it goes by the file as it was`);
    }
    return fleet;
  };
}
