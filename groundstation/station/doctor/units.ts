// Readings in words, to about the digits that a measurement is good for.

const digits = (value: number, count = 2): number => Number(value.toPrecision(count));

export const showSeconds = (seconds: number): string =>
  seconds < 0.1 ? `${digits(seconds * 1000)} ms` : `${digits(seconds)} s`;

export const showLength = (metres: number): string =>
  metres < 0.01 ? `${(metres * 1000).toFixed(1)} mm` : `${digits(metres * 100, 3)} cm`;

export const showSpeed = (speed: number): string => `${digits(speed, 3).toFixed(2)} m/s`;

export const showCount = (count: number): string => digits(count).toLocaleString("en");

export const showFactor = (factor: number): string => (factor < 10 ? factor.toFixed(2) : showCount(factor));

export const percent = (share: number): string => (share < 0.01 ? "under 1%" : `${Math.round(share * 100)}%`);
