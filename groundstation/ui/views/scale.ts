/** The greatest of 1, 2 and 5 times a power of ten that is at most `limit`. */
export function roundStep(limit: number): number {
  const power = 10 ** Math.floor(Math.log10(limit));
  return power * (limit >= 5 * power ? 5 : limit >= 2 * power ? 2 : 1);
}

/** A round length for a map with so many pixels to the metre. */
export function scaleBar(scale: number, mostPixels: number): { pixels: number; label: string } {
  const metres = roundStep(mostPixels / scale);
  return { pixels: metres * scale, label: metres < 1 ? `${Number((metres * 100).toPrecision(1))} cm` : `${metres} m` };
}
