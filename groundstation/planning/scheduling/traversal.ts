// The least and the greatest time in which a stretch can be driven, between given speeds at its two ends: Peng and
// Akella, "Coordinating multiple robots with kinodynamic constraints along specified paths", 2005, section 5.2.
// The stretch must be long enough for the change of speed.

export function leastTime(length: number, from: number, to: number, maxSpeed: number, accel: number): number {
  const peak = Math.min(maxSpeed, Math.sqrt((from * from + to * to) / 2 + length * accel));
  const cruise = length - (2 * peak * peak - from * from - to * to) / (2 * accel);
  return (2 * peak - from - to) / accel + (peak === maxSpeed ? cruise / peak : 0);
}

/** Infinity where there is room to stop. */
export function greatestTime(length: number, from: number, to: number, accel: number): number {
  const lowestSquared = (from * from + to * to) / 2 - length * accel;
  return lowestSquared <= 0 ? Infinity : (from + to - 2 * Math.sqrt(lowestSquared)) / accel;
}
