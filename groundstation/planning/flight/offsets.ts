// Turpin et al., section 3.5: each vehicle leaves as soon as it can without meeting one of a higher priority.
import { startOffset } from "../../../planner-core/slots.ts";
import { type Meetings, Span } from "./meetings.ts";

/**
 * In seconds. `order` has the vehicles from the highest priority down. In it, they must be able to fly one at a time,
 * so a span that would hold a vehicle for ever is left out.
 */
export function findOffsets({ step, of }: Meetings, order: number[]): number[] {
  const offsets = order.map(() => -1);
  /** For each vehicle, open spans of its own offset, in steps. */
  const blocked: [number, number][][] = order.map(() => []);
  const block = (robot: number, from: number, to: number): void => {
    if (to >= 0 && to < Infinity) blocked[robot].push([Math.max(0, from) - 1, to + 1]);
  };
  for (const robot of order) {
    const spans = of[robot];
    for (let at = 0; at < spans.length; at += Span.Size) {
      const its = offsets[spans[at + Span.Other]];
      if (its >= 0) block(robot, its + spans[at + Span.From], its + spans[at + Span.To]);
    }
    const own = blocked[robot].splice(0).sort((a, b) => a[0] - b[0]);
    const offset = startOffset({
      early: new Float64Array(own.map((span) => span[0])),
      late: new Float64Array(own.map((span) => span[1])),
    });
    offsets[robot] = offset;
    for (let at = 0; at < spans.length; at += Span.Size) {
      const other = spans[at + Span.Other];
      if (offsets[other] < 0) block(other, offset - spans[at + Span.To], offset - spans[at + Span.From]);
    }
  }
  return offsets.map((offset) => (offset > 0 ? offset * step : 0));
}
