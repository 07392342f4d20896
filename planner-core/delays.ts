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
  const put = knots.set.bind(knots);
  const copyUpTo = (end: number): void => {
    if (end <= copied) return;
    put(new Float64Array(free.buffer, copied * 8, end - copied), used);
    for (const full = used + end - copied; used < full; used += Knot.Size) knots[used] += offset;
    copied = end;
  };
  for (let delay = 0, last = delays.length; delay < last; delay += Delay.Size) {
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
      put([t, to - 2 * half, v, -accel], used);
      if (drop === v) put([t + ramp, to - half, 0, 0], (used += Knot.Size));
      put([end - ramp, to - half, v - drop, accel, end, to, v, 0], used + Knot.Size);
      used += 3 * Knot.Size;
    } else {
      copyUpTo(at);
      put([free[at] + offset, to, 0, 0], used);
      used += Knot.Size;
    }
    offset += lost;
  }
  copyUpTo(free.length);
  return new Float64Array(knots.buffer, 0, used);
}
