import { expect, onTestFinished, test, vi } from "vitest";
import { paced } from "../../../../groundstation/robots/flash/paced.ts";

test("long lines get whole through a ring of 128 bytes that is emptied every 10 ms", () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  let [ring, taken] = ["", ""];
  setInterval(() => ([ring, taken] = ["", taken + ring]), 10);
  const write = paced((text) => (ring = (ring + text).slice(0, 128)));
  const lines = [1500, 3, 700].map((length) => Array.from({ length }, (_, at) => at % 7).join(""));
  for (const line of lines) write(line);
  vi.advanceTimersByTime(1000);
  write("later");
  vi.advanceTimersByTime(20);
  expect(taken).toBe(`${lines.join("")}later`);
});
