import { onTestFinished } from "vitest";
import { openWorkplace } from "./command.ts";

/** A working folder that lasts as long as the test. */
export function workplace(files = {}) {
  const place = openWorkplace(files);
  onTestFinished(place.close);
  return place;
}
