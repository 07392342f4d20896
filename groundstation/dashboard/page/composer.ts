// The next mission: goals by hand, from a word or from a drawing; a preview; and the sending.
import type { Preview } from "../../watching/picture.ts";
import { byId, onClick, onSubmit, setAttribute, setText, setUsable } from "./dom.ts";
import { complain } from "./header.ts";
import { changed, isUnderWay, model, onChange } from "./model.ts";
import { seconds } from "./states.ts";
import { ask } from "./station.ts";

const PLANNING_MS = 330_000;
const MAX_SVG_BYTES = 4 * 2 ** 20;

let isWaiting = false;

const field = (id: string): HTMLInputElement => byId(id);

/** Goals that are left over are visited in further rounds. */
async function request<Answer>(path: string, goals: unknown, use: (answer: Answer) => void): Promise<void> {
  if (isWaiting) return;
  isWaiting = true;
  changed({ notice: "" });
  await ask<Answer>(path, { name: field("name").value.trim(), goals, rounds: true }, PLANNING_MS).then(use, complain);
  isWaiting = false;
  changed();
}

function preview(goals: unknown): Promise<void> {
  const before = model.goals;
  return request<Preview>("/page/preview", goals, (preview) => {
    if (model.goals === before) changed({ preview, goals: preview.scene.goals, isPlacing: false });
  });
}

function clear(): void {
  field("name").value = "";
  changed({ goals: [], preview: undefined, isPlacing: false });
}

export function showComposer(): void {
  onClick("place", () => {
    changed({ isPlacing: !model.isPlacing, preview: undefined });
    if (model.isPlacing) byId("map").focus();
  });
  onSubmit("spell", () => {
    field("name").value = field("word").value;
    return preview({ text: field("word").value });
  });
  onClick("draw", () => field("svg").click());
  field("svg").addEventListener("change", async () => {
    const file = field("svg").files?.[0];
    const svg = file && file.size <= MAX_SVG_BYTES ? await file.text() : "";
    field("svg").value = "";
    if (svg.trimStart().startsWith("<")) await preview({ svg });
    else if (file) changed({ notice: `${file.name} is not an SVG drawing of up to 4 MiB.` });
  });
  onClick("clear", clear);
  onClick("preview", () => preview(model.goals));
  onClick("send", () => request("/api/mission", model.goals, clear));
  onChange(render);
}

function render(): void {
  // Someone else has sent a mission, so the robots no longer stand where the preview has them.
  if (model.preview && isUnderWay() && !isWaiting) changed({ preview: undefined });
  const { goals, preview, isPlacing } = model;
  const isFree = !isUnderWay() && !isWaiting && !model.frame?.stopped;
  setAttribute(byId("place"), "aria-pressed", isPlacing);
  setUsable("clear", goals.length > 0);
  setUsable("preview", isFree && goals.length > 0);
  setUsable("send", isFree && preview !== undefined);
  setText(byId("draft"), describeDraft());
}

function describeDraft(): string {
  const { goals, preview } = model;
  const count = `${goals.length} goal${goals.length === 1 ? "" : "s"}`;
  if (isWaiting) return "planning…";
  if (preview) {
    const rounds = preview.rounds > 1 ? ` in ${preview.rounds} rounds` : "";
    return `${count}, ${seconds(preview.makespan)}${rounds}${preview.warning ? `. Warning: ${preview.warning}` : ""}`;
  }
  if (isUnderWay()) return `${goals.length > 0 ? `${count}, ` : ""}to be sent when this one has ended`;
  return goals.length > 0 ? `${count}; preview, then send` : "place goals, spell a word or open a drawing";
}
