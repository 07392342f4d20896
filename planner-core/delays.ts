import { min, sqrt } from "./math.ts";
import { Delay } from "./slots.ts";
import { Knot } from "./trajectory.ts";

/** The trajectory that follows a free run, and loses time at the delays that `searchSlots` chose. */
export function applyDelays(free: Float64Array, accel: number, delays: Float64Array): Float64Array {
  // Each delay may brake, wait, speed up and cruise.
  const knots = new Float64Array(free.length + (delays.length / Delay.Size) * 4 * Knot.Size);
  let used = 0;
  let copied = 0;
  let offset = 0;
  const copyUpTo = (end: number): void => {
    if (end > copied) knots.set(new Float64Array(free.buffer, copied * 8, end - copied), used);
    for (; copied < end; copied += Knot.Size, used += Knot.Size) knots[used] += offset;
  };
  const add = (values: number[]): void => {
    knots.set(values, used);
    used += values.length;
  };
  for (let delay = 0; delay < delays.length; delay += Delay.Size) {
    const to = delays[delay + Delay.To];
    // Of several delays in one place the last has the greatest offset.
    if (delays[delay + Delay.Size + Delay.To] === to) continue;
    const at = delays[delay + Delay.Knot];
    const v = free[at + Knot.V];
    const lost = delays[delay + Delay.Offset] - offset;
    if (v) {
      copyUpTo(at + Knot.Size);
      const drop = min(v, sqrt(lost * accel * v));
      const ramp = drop / accel;
      const half = (v - drop / 2) * ramp;
      const t = free[at] + (to - 2 * half - free[at + Knot.S]) / v + offset;
      const end = t + (2 * half) / v + lost;
      add([t, to - 2 * half, v, -accel]);
      if (drop === v) add([t + ramp, to - half, 0, 0]);
      add([end - ramp, to - half, v - drop, accel, end, to, v, 0]);
    } else {
      copyUpTo(at);
      add([free[at] + offset, to, 0, 0]);
    }
    offset += lost;
  }
  copyUpTo(free.length);
  return new Float64Array(knots.buffer, 0, used);
}
