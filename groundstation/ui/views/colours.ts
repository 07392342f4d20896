/** A robot's hue in degrees. It depends on the id alone, and ids that count up get hues that lie far apart. */
export function hueOf(id: string): number {
  let hash = 0;
  for (let at = 0; at < id.length; at++) hash = (hash * 10 + id.charCodeAt(at)) % 100_003;
  return Math.round(hash * 137.508) % 360;
}

/** The same as red, green and blue from 0 to 1, for other programs. */
export const rgbOf = (id: string): number[] =>
  [0, 120, 240].map((offset) => 0.44 + 0.345 * Math.cos(((hueOf(id) - offset) * Math.PI) / 180));
