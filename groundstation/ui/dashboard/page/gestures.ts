import type { CanvasLayer } from "./paint.ts";
import type { Viewport } from "./viewport.ts";

/** Pixels: a press that moves less is a click, and an arrow key pans by this, or by a fifth with Shift. */
const [CLICK, KEY_STEP] = [5, 30];
export const ZOOM_STEP = 1.4;

export type Movable = Pick<Viewport, "pan" | "zoom" | "isFitted">;

export interface Gestures {
  /** In pixels. */
  click(x: number, y: number): void;
  moved(): void;
}

/** Pan and zoom by mouse, by touch and by keyboard. */
export function listenForGestures(element: HTMLElement, layer: CanvasLayer, view: Movable, on: Gestures): void {
  const pointers = new Map<number, [number, number]>();
  let travelled = 0;

  element.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    element.setPointerCapture(event.pointerId);
    travelled = pointers.size > 0 ? Infinity : 0;
    pointers.set(event.pointerId, [event.offsetX, event.offsetY]);
  });
  element.addEventListener("pointermove", ({ pointerId, offsetX: x, offsetY: y }) => {
    const last = pointers.get(pointerId);
    if (!last) return;
    const other = [...pointers].find(([id]) => id !== pointerId)?.[1];
    travelled += Math.hypot(x - last[0], y - last[1]);
    pointers.set(pointerId, [x, y]);
    if (travelled < CLICK) return;
    view.pan((x - last[0]) / pointers.size, (y - last[1]) / pointers.size);
    if (other) {
      const [before, after] = [last, [x, y]].map(
        ([fromX, fromY]) => Math.hypot(fromX - other[0], fromY - other[1]) + 1,
      );
      view.zoom(after / before, (x + other[0]) / 2, (y + other[1]) / 2);
    }
    on.moved();
  });
  element.addEventListener("pointerup", ({ pointerId, offsetX, offsetY }) => {
    if (pointers.delete(pointerId) && travelled < CLICK) on.click(offsetX, offsetY);
  });
  element.addEventListener("pointercancel", ({ pointerId }) => pointers.delete(pointerId));
  element.addEventListener("wheel", (event) => {
    event.preventDefault();
    view.zoom(
      Math.exp(-event.deltaY * (event.deltaMode ? 0.05 : event.ctrlKey ? 0.01 : 0.002)),
      event.offsetX,
      event.offsetY,
    );
    on.moved();
  });

  element.addEventListener("keydown", (event) => {
    const [x, y] = [layer.width / 2, layer.height / 2];
    const step = event.shiftKey ? KEY_STEP / 5 : KEY_STEP;
    const keys: Record<string, () => unknown> = {
      ArrowLeft: () => view.pan(step, 0),
      ArrowRight: () => view.pan(-step, 0),
      ArrowUp: () => view.pan(0, step),
      ArrowDown: () => view.pan(0, -step),
      "+": () => view.zoom(ZOOM_STEP, x, y),
      "=": () => view.zoom(ZOOM_STEP, x, y),
      "-": () => view.zoom(1 / ZOOM_STEP, x, y),
      0: () => Object.assign(view, { isFitted: true }),
      Enter: () => on.click(x, y),
    };
    if (!keys[event.key] || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    keys[event.key]();
    on.moved();
  });
}
