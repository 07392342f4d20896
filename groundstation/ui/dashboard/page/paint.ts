import { hueOf } from "../../views/colours.ts";
import { roundStep } from "../../views/scale.ts";
import { changed } from "./model.ts";

const NAMES = [
  "card",
  "floor",
  "grid",
  "line",
  "wall",
  "ink",
  "soft",
  "accent",
  "wait",
  "good",
  "bad",
  "robot-lightness",
  "font",
] as const;

export type Pen = CanvasRenderingContext2D;

/** The style sheet's colours. A new object stands for a new theme. */
export let theme = {} as Record<(typeof NAMES)[number], string>;
const robotColours = new Map<string, string>();

export function followTheme(): void {
  const read = (): void => {
    const style = getComputedStyle(document.documentElement);
    theme = Object.fromEntries(NAMES.map((name) => [name, style.getPropertyValue(`--${name}`)])) as typeof theme;
    robotColours.clear();
    changed();
  };
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", read);
  read();
}

export function colourOf(id: string): string {
  if (!robotColours.has(id)) robotColours.set(id, `oklch(${theme["robot-lightness"]} 0.14 ${hueOf(id)})`);
  return robotColours.get(id) as string;
}

export const font = (pixels: number, weight = 400): string => `${weight} ${pixels}px ${theme.font}`;

/** A canvas that knows its size in CSS pixels without asking the layout. */
export class CanvasLayer {
  width = 0;
  height = 0;

  constructor(private readonly canvas: HTMLCanvasElement) {
    new ResizeObserver(([{ contentRect }]) => {
      [this.width, this.height] = [contentRect.width, contentRect.height];
      changed();
    }).observe(canvas);
  }

  /** Wipes it, and gives a pen that draws in CSS pixels. */
  begin(): Pen {
    const { canvas } = this;
    const [width, height] = [this.width, this.height].map((side) => Math.round(side * devicePixelRatio));
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    const pen = canvas.getContext("2d") as Pen;
    pen.reset();
    pen.scale(devicePixelRatio, devicePixelRatio);
    return Object.assign(pen, { lineJoin: "round", font: font(11), textBaseline: "middle" });
  }
}

export function strokeLine(pen: Pen, points: readonly (readonly [number, number])[]): void {
  pen.beginPath();
  for (const [x, y] of points) pen.lineTo(x, y);
  pen.stroke();
}

/** Grid lines from `top` to `bottom` for the times from `first` to `last`, and those times below them. */
export function drawTimeAxis(
  pen: Pen,
  xOf: (time: number) => number,
  [first, last]: number[],
  top: number,
  bottom: number,
): void {
  const step = roundStep(((last - first) * 130) / Math.max(130, xOf(last) - xOf(first)));
  Object.assign(pen, { strokeStyle: theme.grid, fillStyle: theme.soft, textAlign: "center", lineWidth: 1 });
  for (let count = Math.max(0, Math.ceil(first / step)); count * step <= last; count++) {
    const x = Math.round(xOf(count * step)) + 0.5;
    strokeLine(pen, [
      [x, top],
      [x, bottom],
    ]);
    pen.fillText(`${Number((count * step).toPrecision(6))} s`, x, bottom + 10);
  }
}

export function drawPlaceholder(pen: Pen, { width, height }: CanvasLayer, text: string): void {
  Object.assign(pen, { fillStyle: theme.soft, textAlign: "center", font: font(13) }).fillText(
    text,
    width / 2,
    height / 2,
    width,
  );
}

export const shortened = (id: string, most: number): string =>
  id.length > most ? `${[...id].slice(0, most - 1).join("")}…` : id;
