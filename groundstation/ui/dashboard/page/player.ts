// A replay's play button and time slider.
import { byId, onClick, setAttribute, setText } from "./dom.ts";
import { changed, model, onChange } from "./model.ts";

/** Seconds for each press of an arrow key, or ten times that with Shift. */
const KEY_STEP = 0.5;

export function showPlayer(): void {
  const slider = byId<HTMLInputElement>("slider");
  const span = (): [number, number] => model.about?.span ?? [0, 0];
  let isPlaying = false;
  let isSetUp = false;
  let playedAt = 0;

  const seek = (time: number): void => {
    const [first, last] = span();
    model.time = Math.max(first, Math.min(last, time));
    const text = `${(model.time - first).toFixed(1)} / ${(last - first).toFixed(1)} s`;
    slider.value = String(model.time - first);
    setText(byId("clock"), text);
    setAttribute(slider, "aria-valuetext", text);
  };

  const step = (now: number): void => {
    if (!isPlaying) return;
    // A hidden page gets no pictures, and should go on where it was.
    seek(
      model.time +
        Math.max(0, Math.min(0.25, (now - playedAt) / 1000)) * Number(byId<HTMLSelectElement>("speed").value),
    );
    playedAt = now;
    if (model.time >= span()[1]) setPlaying(false);
    else requestAnimationFrame(step);
  };

  const setPlaying = (plays: boolean): void => {
    isPlaying = plays;
    setText(byId("play"), plays ? "Pause" : "Play");
    if (!plays) return;
    if (model.time >= span()[1]) seek(0);
    playedAt = performance.now();
    requestAnimationFrame(step);
  };

  onClick("play", () => setPlaying(!isPlaying));
  slider.addEventListener("input", () => seek(span()[0] + Number(slider.value)));
  slider.addEventListener("keydown", (event) => {
    const way = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (event.key === " ") setPlaying(!isPlaying);
    else if (way) seek(model.time + way * KEY_STEP * (event.shiftKey ? 10 : 1));
    else return;
    event.preventDefault();
  });
  onChange(() => {
    if (!model.about?.span || isSetUp) return;
    isSetUp = true;
    slider.max = String(span()[1] - span()[0]);
    seek(0);
    changed();
  });
}
