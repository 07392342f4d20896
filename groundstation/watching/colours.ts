/** A robot's hue in degrees. It depends on the id alone, and ids that count up get hues that lie far apart. */
export function hueOf(id: string): number {
  let hash = 0;
  for (let at = 0; at < id.length; at++) hash = (hash * 10 + id.charCodeAt(at)) % 100_003;
  return Math.round(hash * 137.508) % 360;
}
