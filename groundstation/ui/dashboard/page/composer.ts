// The next mission: goals by hand, from a word or from a drawing, or a formation; a preview; and the sending.
import type { Preview } from "../../views/picture.ts";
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
const toGoals = (goals: unknown): object => ({ goals, rounds: true });

function draft(): object {
  const { goals, isFormation } = model;
  if (!isFormation) return toGoals(goals);
  const k = field("k").value === "" ? undefined : Number(field("k").value);
  return { formation: { to: goals, shape: field("shape").value, k } };
}

async function request<Answer>(path: string, mission: object, use: (answer: Answer) => void): Promise<void> {
  if (isWaiting) return;
  isWaiting = true;
  changed({ notice: "" });
  await ask<Answer>(path, { name: field("name").value.trim(), ...mission }, PLANNING_MS).then(use, complain);
  isWaiting = false;
  changed();
}

function preview(mission: object): Promise<void> {
  const before = JSON.stringify(draft());
  const isFormation = "formation" in mission;
  return request<Preview>("/page/preview", mission, (preview) => {
    if (JSON.stringify(draft()) !== before) return;
    changed({ preview, goals: isFormation ? model.goals : preview.scene.goals, isPlacing: false, isFormation });
  });
}

function clear(): void {
  field("name").value = "";
  changed({ goals: [], preview: undefined, isPlacing: false, isFormation: false });
}

export function showComposer(): void {
  onClick("place", () => {
    changed({ isPlacing: !model.isPlacing, preview: undefined });
    if (model.isPlacing) byId("map").focus();
  });
  onClick("formation", () => {
    changed({ isFormation: !model.isFormation, isPlacing: !model.isFormation, goals: [], preview: undefined });
    if (model.isPlacing) byId("map").focus();
  });
  for (const id of ["shape", "k"]) field(id).addEventListener("input", () => changed({ preview: undefined }));
  onSubmit("spell", () => {
    field("name").value = field("word").value;
    return preview(toGoals({ text: field("word").value }));
  });
  onClick("draw", () => field("svg").click());
  field("svg").addEventListener("change", async () => {
    const file = field("svg").files?.[0];
    const svg = file && file.size <= MAX_SVG_BYTES ? await file.text() : "";
    field("svg").value = "";
    if (svg.trimStart().startsWith("<")) await preview(toGoals({ svg }));
    else if (file) changed({ notice: `${file.name} is not an SVG drawing of up to 4 MiB.` });
  });
  onClick("clear", clear);
  onClick("preview", () => preview(draft()));
  onClick("send", () => request("/api/mission", draft(), clear));
  onChange(render);
}

function render(): void {
  // Someone else has sent a mission, so the robots no longer stand where the preview has them.
  if (model.preview && isUnderWay() && !isWaiting) changed({ preview: undefined });
  const { goals, preview, isPlacing, isFormation } = model;
  const isFree = !isUnderWay() && !isWaiting && !model.frame?.stopped;
  setAttribute(byId("place"), "aria-pressed", isPlacing);
  setAttribute(byId("formation"), "aria-pressed", isFormation);
  for (const id of ["shape", "k"]) field(id).disabled = !isFormation;
  setUsable("clear", goals.length > 0);
  setUsable("preview", isFree && goals.length > 0);
  setUsable("send", isFree && preview !== undefined);
  setText(byId("draft"), describeDraft());
}

function describeDraft(): string {
  const { goals, preview, isFormation } = model;
  const count = `${goals.length} ${isFormation ? "stop" : "goal"}${goals.length === 1 ? "" : "s"}`;
  if (isWaiting) return "planning…";
  if (preview) {
    const rounds = preview.rounds > 1 ? ` in ${preview.rounds} rounds` : "";
    return `${count}, ${seconds(preview.makespan)}${rounds}${preview.warning ? `. Warning: ${preview.warning}` : ""}`;
  }
  if (isUnderWay()) return `${goals.length > 0 ? `${count}, ` : ""}to be sent when this one has ended`;
  if (goals.length > 0) return `${count}; preview, then send`;
  return isFormation ? "click where the formation is to go" : "place goals, spell a word or open a drawing";
}
