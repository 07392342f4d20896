// From readings to what the fleet and the person are told.

import type { Position } from "../../planner-core/messages.ts";
import { rounded } from "../base/rounded.ts";
import type { CameraSetup } from "../robots/fleet/camera.ts";
import type { Reading } from "./tracker.ts";

/** A robot's id, and the JSON for its `position` topic. */
export type Report = [id: string, json: string];

/** Seconds: that something common must last to be told, between repeats of a problem, and for which one stays on show. */
const [PATIENCE, REPEAT, SHOWN] = [1, 1, 3];
/** Seconds. An older picture is of no use to a robot. */
const OLDEST = 2.5;
/** So that a message stays within its 512 bytes. */
const MOST_CHARACTERS = 300;

export class Reporter {
  private readonly unseenSince = new Map<string, number>();
  private readonly toldAt = new Map<string, number>();
  /** Each problem, and when it last held. */
  private readonly shown = new Map<string, number>();

  constructor(private readonly setup: CameraSetup) {}

  /** `arrived` is when the frame reached the tracker. Times are seconds on a steady clock. */
  report(reading: Reading, arrived: number, now: number): Report[] {
    const { robots, unseen, problems, noise, calibration } = reading;
    const time = arrived - this.setup.delay;
    if (now - time > OLDEST)
      return this.reportFailure(
        "the pictures are too old when they have been read; use a smaller size, or a faster computer",
        now,
      );
    for (const { id } of robots) this.unseenSince.delete(id);
    for (const { id } of unseen) if (!this.unseenSince.has(id)) this.unseenSince.set(id, now);
    const lasting = unseen.filter(
      ({ id, isCommon }) => !isCommon || now - (this.unseenSince.get(id) ?? now) >= PATIENCE,
    );
    for (const problem of problems) this.shown.set(problem, now);
    for (const { id, cause } of lasting) if (!problems.includes(cause)) this.shown.set(`robot ${id}: ${cause}`, now);
    const quality = noise &&
      calibration && {
        noise: rounded(noise.position, 4),
        headingNoise: rounded(noise.heading, 3),
        error: rounded(calibration.error, 4),
      };
    const positions = (reading.isNew ? robots : []).map(({ id, x, y, heading }): Report => {
      const position: Position = {
        x: rounded(x, 5),
        y: rounded(y, 5),
        heading: rounded(heading, 5),
        time: rounded(time, 5),
        age: rounded(now - time, 5),
        ...quality,
      };
      return [id, JSON.stringify(position)];
    });
    return [...positions, ...lasting.flatMap(({ id, cause }) => this.explain(id, cause, now))];
  }

  /** For a time without readings. */
  reportFailure(cause: string, now: number): Report[] {
    this.shown.set(cause, now);
    return this.setup.worn.flatMap(({ robot }) => this.explain(robot, cause, now));
  }

  /** What is wrong, or was a moment ago. */
  problems(now: number): string[] {
    for (const [problem, at] of this.shown) if (now - at > SHOWN) this.shown.delete(problem);
    return [...this.shown.keys()];
  }

  private explain(id: string, cause: string, now: number): Report[] {
    if (now - (this.toldAt.get(id) ?? -Infinity) < REPEAT) return [];
    this.toldAt.set(id, now);
    return [[id, JSON.stringify({ problem: cause.slice(0, MOST_CHARACTERS) })]];
  }
}
