// On Espruino `Math.sqrt(x)` costs more than twice as much as a call through a variable.
export const sqrt = Math.sqrt;
export const min = Math.min;
export const max = Math.max;
export const abs = Math.abs;
export const sin = Math.sin;
export const cos = Math.cos;
export const floor = Math.floor;

/** Numbers as they travel in a message, or as they are computed. */
export type Floats = Float32Array | Float64Array;

/** The same direction, between -π and π. */
export const wrap = (angle: number): number => angle - 6.283185307179586 * floor(angle / 6.283185307179586 + 0.5);
